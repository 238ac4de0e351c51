# Used as headers alone. Debian has cpp-httplib only as a shared library, which would slow every command's start.
marcsift_find(beast boost/beast/http.hpp)
marcsift_folder(web USES api base LIBRARIES beast)
target_compile_definitions(marcsift_web PRIVATE "MARCSIFT_VERSION=\"${PROJECT_VERSION}\"")

file(GLOB pages CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}/pages" pages/*.html pages/*.css pages/*.js pages/*.svg)
set(includes "")
set(entries "")
foreach(page IN LISTS pages)
  marcsift_embed(marcsift_web "pages/${page}")
  marcsift_embedded_names("${page}" stem name)
  string(APPEND includes "#include \"embedded/${stem}.h\"\n")
  string(APPEND entries "{\"${page}\", embedded::${name}},\n")
endforeach()
file(CONFIGURE OUTPUT "${PROJECT_BINARY_DIR}/generated/page_files.cc" @ONLY CONTENT [[
#include "web/page_files.h"
@includes@
std::span<const marcsift::web::PageFile> marcsift::web::PageFiles() {
static const PageFile kFiles[] = {
@entries@};
return kFiles;
}
]])
target_sources(marcsift_web PRIVATE "${PROJECT_BINARY_DIR}/generated/page_files.cc")
