marcsift_folder(import USES marc validate store query)
