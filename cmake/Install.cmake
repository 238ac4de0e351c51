# What `cmake --install` and CPack deliver. The component `program` is the .deb and the .tar.gz; `library` is for find_package.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

install(TARGETS marcsift COMPONENT program)
set(generated "${PROJECT_BINARY_DIR}/generated")
set(share "${CMAKE_INSTALL_DATADIR}")
install(FILES "${generated}/marcsift.man" RENAME marcsift.1 DESTINATION "${CMAKE_INSTALL_MANDIR}/man1" COMPONENT program)
install(FILES "${generated}/marcsift.bash" RENAME marcsift DESTINATION "${share}/bash-completion/completions" COMPONENT program)
install(FILES "${generated}/marcsift.fish" DESTINATION "${share}/fish/vendor_completions.d" COMPONENT program)
# Debian's zsh looks in one folder under /usr, and in another under /usr/local.
foreach(folder site-functions vendor-completions)
  install(FILES "${generated}/marcsift.zsh" RENAME _marcsift DESTINATION "${share}/zsh/${folder}" COMPONENT program)
endforeach()
install(FILES LICENSE RENAME copyright TYPE DOC COMPONENT program)
install(DIRECTORY docs/ examples TYPE DOC COMPONENT program)

install(DIRECTORY include/ TYPE INCLUDE COMPONENT library)
set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/marcsift")
set_target_properties(marcsift_api PROPERTIES EXPORT_NAME marcsift)
install(TARGETS marcsift_api EXPORT marcsift-targets COMPONENT library INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
# The static libraries behind it, without their headers.
foreach(library base marc validate store query edit batch import output cluster)
  set_target_properties(marcsift_${library} PROPERTIES EXPORT_NAME internal::${library})
  install(TARGETS marcsift_${library} EXPORT marcsift-targets COMPONENT library)
endforeach()
install(EXPORT marcsift-targets NAMESPACE marcsift:: DESTINATION "${package_folder}" COMPONENT library)
file(CONFIGURE OUTPUT "${generated}/marcsift-config.cmake" @ONLY CONTENT [[
if(NOT TARGET marcsift::marcsift)
  set(MARCSIFT_PREFER_STATIC @MARCSIFT_PREFER_STATIC@)
  include("${CMAKE_CURRENT_LIST_DIR}/Dependencies.cmake")
  include("${CMAKE_CURRENT_LIST_DIR}/marcsift-targets.cmake")
endif()
]])
write_basic_package_version_file("${generated}/marcsift-config-version.cmake" COMPATIBILITY SameMajorVersion)
install(FILES cmake/Dependencies.cmake "${generated}/marcsift-config.cmake" "${generated}/marcsift-config-version.cmake"
  DESTINATION "${package_folder}" COMPONENT library)

marcsift_install_notices("${CMAKE_INSTALL_DOCDIR}/licenses" libacl1-dev libarchive-dev libboost-dev libbsd-dev libbz2-dev
  libcli11-dev libedit-dev libexpat1-dev libfmt-dev libicu-dev liblz4-dev liblzma-dev libmd-dev libncurses-dev libre2-dev
  libsqlitecpp-dev libtomlplusplus-dev libxml2-dev libxxhash-dev libzstd-dev nettle-dev rapidjson-dev zlib1g-dev)

set(CPACK_GENERATOR DEB)
set(CPACK_COMPONENTS_ALL program)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_ARCHIVE_COMPONENT_INSTALL ON)
# Only the archive has a folder of its own name at the top.
set(CPACK_PROJECT_CONFIG_FILE "${generated}/packaging.cmake")
file(WRITE "${CPACK_PROJECT_CONFIG_FILE}" [[
if(CPACK_GENERATOR STREQUAL TGZ)
  set(CPACK_COMPONENT_INCLUDE_TOPLEVEL_DIRECTORY ON)
endif()
]])
string(REPLACE x86_64 x64 processor "${CMAKE_SYSTEM_PROCESSOR}")
set(CPACK_PACKAGE_FILE_NAME "marcsift-${PROJECT_VERSION}-linux-${processor}")
set(CPACK_ARCHIVE_PROGRAM_FILE_NAME "${CPACK_PACKAGE_FILE_NAME}")
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The marcsift authors" CACHE STRING "The package's maintainer, as Name <address>")
set(CPACK_PACKAGE_DESCRIPTION "Loads MARC 21 records into one SQLite file, checks them against the standard,
answers catalogers' questions about them and exports them.")
set(CPACK_DEBIAN_PROGRAM_PACKAGE_NAME marcsift)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION text)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libcurl4 | libcurl3-gnutls, ca-certificates")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "less, sqlite3")
include(CPack)
