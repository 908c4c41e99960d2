# Sets `maintainer` to whoever builds the package, found as Debian's tools do: by DEBFULLNAME and DEBEMAIL, else by
# git's identity, else by the login. -DCPACK_PACKAGE_CONTACT="Name <address>" overrides them all.
function(first_answer result variable git_key otherwise)
  set(answer "$ENV{${variable}}")
  if(NOT answer)
    execute_process(COMMAND git -C ${PROJECT_SOURCE_DIR} config ${git_key} OUTPUT_VARIABLE answer
                    OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  endif()
  if(NOT answer)
    set(answer "${otherwise}")
  endif()
  set(${result} "${answer}" PARENT_SCOPE)
endfunction()

if(CPACK_PACKAGE_CONTACT)
  set(maintainer "${CPACK_PACKAGE_CONTACT}")
else()
  execute_process(COMMAND id -un OUTPUT_VARIABLE login OUTPUT_STRIP_TRAILING_WHITESPACE)
  cmake_host_system_information(RESULT host QUERY HOSTNAME)
  first_answer(maintainer_name DEBFULLNAME user.name "${login}")
  first_answer(maintainer_address DEBEMAIL user.email "${login}@${host}")
  set(maintainer "${maintainer_name} <${maintainer_address}>")
endif()
