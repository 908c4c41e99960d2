# What `cmake --install` puts where, and the Debian package that `cpack` makes of it.
set(deploy_dir ${CMAKE_CURRENT_LIST_DIR})
set(data_dir ${CMAKE_INSTALL_DATADIR}/cutplan)

# With -n, as Debian wants no name or time inside.
function(compress file into)
  execute_process(COMMAND gzip -9n INPUT_FILE ${file} OUTPUT_FILE ${PROJECT_BINARY_DIR}/${into} COMMAND_ERROR_IS_FATAL ANY)
endfunction()
compress(${deploy_dir}/cutplan.1 cutplan.1.gz)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${deploy_dir}/cutplan.1)
include(${deploy_dir}/maintainer.cmake)
string(TIMESTAMP now "%a, %d %b %Y %H:%M:%S +0000" UTC)
file(WRITE ${PROJECT_BINARY_DIR}/changelog
     "cutplan (${PROJECT_VERSION}) unstable; urgency=medium\n\n  * Release ${PROJECT_VERSION}.\n\n -- ${maintainer}  ${now}\n")
compress(${PROJECT_BINARY_DIR}/changelog changelog.gz)

target_link_options(cutplan PRIVATE LINKER:-z,relro,-z,now)
install(TARGETS cutplan)
install(FILES ${PROJECT_BINARY_DIR}/cutplan.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${deploy_dir}/cutplan.sysusers DESTINATION lib/sysusers.d RENAME cutplan.conf)
install(DIRECTORY ${deploy_dir}/mosquitto DESTINATION ${data_dir})
install(DIRECTORY schema DESTINATION ${data_dir} PATTERN migrations EXCLUDE)
install(DIRECTORY docs examples DESTINATION ${CMAKE_INSTALL_DOCDIR})
# The pages link to ../schema.
file(RELATIVE_PATH schema_from_docs ${CMAKE_INSTALL_FULL_DOCDIR} ${CMAKE_INSTALL_FULL_DATADIR}/cutplan/schema)
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/links)
file(CREATE_LINK ${schema_from_docs} ${PROJECT_BINARY_DIR}/links/schema SYMBOLIC)
install(FILES ${PROJECT_BINARY_DIR}/links/schema DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR} OPTIONAL)
install(FILES ${deploy_dir}/debian/copyright ${PROJECT_BINARY_DIR}/changelog.gz DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(CODE "set(bin_dir \"${CMAKE_INSTALL_BINDIR}\")")
install(SCRIPT ${deploy_dir}/install_for_prefix.cmake)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
set(CPACK_DEBIAN_PACKAGE_MAINTAINER "${maintainer}")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "cutting planner for bars, tubes and rolls")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "cutplan takes orders over MQTT, plans them with the least stock and the fewest
pattern changes, publishes the patterns to machine controllers, and keeps the
history in SQLite.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION misc)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS
    "init-system-helpers (>= 1.52), procps, tzdata, systemd | systemd-standalone-sysusers | systemd-sysusers")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS mosquitto)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "mosquitto-clients, sqlite3")
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
foreach(file conffiles postinst prerm postrm)
  list(APPEND CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${deploy_dir}/debian/${file})
endforeach()
include(CPack)
