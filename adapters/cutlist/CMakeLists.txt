pkg_check_modules(libzip REQUIRED IMPORTED_TARGET GLOBAL libzip)
pkg_check_modules(pugixml REQUIRED IMPORTED_TARGET GLOBAL pugixml)
pkg_check_modules(uchardet REQUIRED IMPORTED_TARGET GLOBAL uchardet)

cutplan_library(adapter_cutlist adapter_json)
cutplan_embed(adapter_cutlist word_lists ${CMAKE_CURRENT_SOURCE_DIR}/words/headers.txt
              ${CMAKE_CURRENT_SOURCE_DIR}/words/values.txt)
target_link_libraries(adapter_cutlist PRIVATE PkgConfig::libzip PkgConfig::pugixml PkgConfig::uchardet)
