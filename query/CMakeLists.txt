marcsift_folder(query USES marc validate store LIBRARIES archive)
