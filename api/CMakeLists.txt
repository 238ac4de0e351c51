marcsift_folder(api USES marc validate store query import)
target_include_directories(marcsift_api PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>")
