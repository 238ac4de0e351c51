# What links this library sees the installed headers, and nothing of the folders behind them.
marcsift_folder(api USES cluster HIDDEN)
marcsift_embed(marcsift_api surveys.txt ../examples/audit.txt)
target_include_directories(marcsift_api PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>")
target_compile_definitions(marcsift_api PRIVATE "MARCSIFT_VERSION=\"${PROJECT_VERSION}\"")
