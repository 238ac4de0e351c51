marcsift_folder(cluster USES import output)
