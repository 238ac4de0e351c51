marcsift_folder(validate USES marc)
