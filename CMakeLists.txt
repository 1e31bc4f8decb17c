# A front door, for add_subdirectory and FetchContent: the work is in packaging/scripts/. It gives the
# targets of an installed copy, and links them all statically. See docs/vendoring.md.
cmake_minimum_required(VERSION 3.13)
project(pgrp C)

set(pgrp_RUST_TARGET "" CACHE STRING "The Rust target, if it is not the one that the C compiler names")

# A parent links the archives, and seldom has a use for an installed copy.
string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${CMAKE_CURRENT_SOURCE_DIR}" _pgrp_is_top_level)
option(pgrp_INSTALL "Install the library, as `make install-lib` does" ${_pgrp_is_top_level})

set(_pgrp_libdir "${CMAKE_CURRENT_BINARY_DIR}")
set(_pgrp_include "${CMAKE_CURRENT_SOURCE_DIR}/include")
set(_pgrp_archives "${_pgrp_libdir}/libpgrp.a")
set(_pgrp_has_old_bsd FALSE)
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  set(_pgrp_has_old_bsd TRUE)
  list(APPEND _pgrp_archives "${_pgrp_libdir}/libpgrp-old-bsd.a")
endif()

set(_pgrp_flags "${CMAKE_C_FLAGS}")
if(CMAKE_C_COMPILER_TARGET AND CMAKE_C_COMPILE_OPTIONS_TARGET)
  string(APPEND _pgrp_flags " ${CMAKE_C_COMPILE_OPTIONS_TARGET}${CMAKE_C_COMPILER_TARGET}")
endif()
if(CMAKE_SYSROOT)
  string(APPEND _pgrp_flags " \"--sysroot=${CMAKE_SYSROOT}\"")
endif()
if(APPLE)
  # The compiler that CMake 3 picks has no SDK of its own. CMAKE_OSX_SYSROOT may be only the SDK's name.
  if(IS_DIRECTORY "${CMAKE_OSX_SYSROOT}")
    string(APPEND _pgrp_flags " -isysroot \"${CMAKE_OSX_SYSROOT}\"")
  elseif(_CMAKE_OSX_SYSROOT_PATH)
    string(APPEND _pgrp_flags " -isysroot \"${_CMAKE_OSX_SYSROOT_PATH}\"")
  endif()
  set(_pgrp_architectures "")
  list(APPEND _pgrp_architectures ${CMAKE_OSX_ARCHITECTURES})
  list(REMOVE_DUPLICATES _pgrp_architectures)
  if(_pgrp_architectures MATCHES ";")
    message(FATAL_ERROR "pgrp builds for one architecture at a time, and CMAKE_OSX_ARCHITECTURES is "
                        "'${CMAKE_OSX_ARCHITECTURES}'. Build each in its own folder, and join them with lipo.")
  elseif(_pgrp_architectures)
    string(APPEND _pgrp_flags " -arch ${_pgrp_architectures}")
  endif()
  if(CMAKE_OSX_DEPLOYMENT_TARGET AND CMAKE_SYSTEM_NAME STREQUAL "Darwin")
    string(APPEND _pgrp_flags " -mmacosx-version-min=${CMAKE_OSX_DEPLOYMENT_TARGET}")
  endif()
endif()
string(STRIP "\"${CMAKE_C_COMPILER}\" ${CMAKE_C_COMPILER_ARG1}" _pgrp_compiler)
# Only an installed copy has the shared library.
set(_pgrp_link_setting "")
if(pgrp_INSTALL AND NOT CMAKE_SHARED_LINKER_FLAGS STREQUAL "")
  set(_pgrp_link_setting "LDFLAGS=${CMAKE_SHARED_LINKER_FLAGS}")
endif()

file(GLOB_RECURSE _pgrp_sources CONFIGURE_DEPENDS src/* crates/capi/* crates/old/* include/* packaging/scripts/*)
# Editors leave lock files and backups, which are no sources.
list(FILTER _pgrp_sources INCLUDE REGEX "/[A-Za-z0-9_][A-Za-z0-9_.-]*$")
add_custom_command(
  OUTPUT "${_pgrp_libdir}/built"
  BYPRODUCTS ${_pgrp_archives}
  COMMAND "${CMAKE_COMMAND}" -E env "CC=${_pgrp_compiler}" "CFLAGS=${_pgrp_flags}" "PGRP_TARGET=${pgrp_RUST_TARGET}"
          ${_pgrp_link_setting} sh "${CMAKE_CURRENT_SOURCE_DIR}/packaging/scripts/for-parent.sh" "${_pgrp_libdir}" ${_pgrp_archives}
  COMMAND "${CMAKE_COMMAND}" -E touch "${_pgrp_libdir}/built"
  DEPENDS ${_pgrp_sources} Cargo.toml Cargo.lock build.rs
  COMMENT "Building libpgrp"
  VERBATIM)
add_custom_target(pgrp-library ALL DEPENDS "${_pgrp_libdir}/built")

set(_pgrp_scope GLOBAL)
include(packaging/templates/pgrp-targets.cmake)
foreach(_pgrp_target pgrp::pgrp pgrp::overlay pgrp::old-bsd)
  if(TARGET ${_pgrp_target})
    add_dependencies(${_pgrp_target} pgrp-library)
  endif()
endforeach()

if(pgrp_INSTALL)
  include(GNUInstallDirs)
  install(CODE "
    execute_process(
      COMMAND sh [[${CMAKE_CURRENT_SOURCE_DIR}/packaging/scripts/install-for-parent.sh]]
              [[${CMAKE_CURRENT_BINARY_DIR}]]
              \"\${CMAKE_INSTALL_PREFIX}\" [[${CMAKE_INSTALL_LIBDIR}]]
      RESULT_VARIABLE _pgrp_status)
    if(NOT _pgrp_status EQUAL 0)
      message(FATAL_ERROR \"pgrp could not be installed\")
    endif()")
endif()
