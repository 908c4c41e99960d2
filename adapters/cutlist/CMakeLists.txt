pkg_check_modules(libzip REQUIRED IMPORTED_TARGET GLOBAL libzip)
pkg_check_modules(pugixml REQUIRED IMPORTED_TARGET GLOBAL pugixml)
pkg_check_modules(uchardet REQUIRED IMPORTED_TARGET GLOBAL uchardet)

cutplan_library(adapter_cutlist adapter_json)
cutplan_embed(adapter_cutlist word_lists ${CMAKE_CURRENT_SOURCE_DIR}/words/headers.txt
              ${CMAKE_CURRENT_SOURCE_DIR}/words/values.txt)
target_link_libraries(adapter_cutlist PRIVATE PkgConfig::libzip PkgConfig::pugixml PkgConfig::uchardet)

# One library, and a unit for each folder:
#   words    what headers and cells say       grids    from text and workbooks to rows of cells
#   table    from a grid to a list's rows     columns  what each column of a table is
#   trade    DSTV, KISS and BVBS
set_target_properties(adapter_cutlist PROPERTIES UNITY_BUILD_MODE GROUP)
foreach(folder . words grids table columns trade)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  list(TRANSFORM sources REPLACE "/[.]/" "/")
  string(REPLACE "." "top" group ${folder})
  target_sources(adapter_cutlist PRIVATE ${sources})
  set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${group})
endforeach()
