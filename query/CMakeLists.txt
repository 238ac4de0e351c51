marcsift_folder(query USES marc validate store LIBRARIES archive)
marcsift_embed(marcsift_query reports/report.css reports/report.js)
