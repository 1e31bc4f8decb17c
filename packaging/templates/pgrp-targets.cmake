# The targets, for an installed copy and for a subdirectory alike. Each first says where its files are.
#
# pgrp::pgrp     <pgrp.h> and the library: shared, unless pgrp_USE_STATIC_LIBS is set or there is none.
# pgrp::overlay  the overlay for unedited C, linked statically as `pgrp cc` does.
# pgrp::old-bsd  the same, with the rest of 4.3BSD's job control. Only on Linux.

if(pgrp_USE_STATIC_LIBS OR NOT _pgrp_shared)
  add_library(pgrp::pgrp STATIC IMPORTED ${_pgrp_scope})
  set_target_properties(pgrp::pgrp PROPERTIES IMPORTED_LOCATION "${_pgrp_libdir}/libpgrp.a")
else()
  add_library(pgrp::pgrp SHARED IMPORTED ${_pgrp_scope})
  set_target_properties(pgrp::pgrp PROPERTIES
    IMPORTED_LOCATION "${_pgrp_shared}"
    IMPORTED_SONAME "${_pgrp_soname}")
endif()
set_target_properties(pgrp::pgrp PROPERTIES INTERFACE_INCLUDE_DIRECTORIES "${_pgrp_include}")

set(_pgrp_overlay "${_pgrp_include}/pgrp/overlay")
add_library(pgrp::overlay STATIC IMPORTED ${_pgrp_scope})
set_target_properties(pgrp::overlay PROPERTIES
  IMPORTED_LOCATION "${_pgrp_libdir}/libpgrp.a"
  INTERFACE_INCLUDE_DIRECTORIES "${_pgrp_include}"
  INTERFACE_COMPILE_OPTIONS
    "$<$<COMPILE_LANGUAGE:C,CXX>:SHELL:-I \"${_pgrp_overlay}\" -include \"${_pgrp_overlay}.h\" ${_pgrp_defines}>")

if(_pgrp_has_old_bsd)
  set(_pgrp_old "${_pgrp_include}/pgrp/old-bsd")
  # A standard that the project chooses comes earlier on the command line, and is to win.
  set(_pgrp_chosen "$<BOOL:$<TARGET_PROPERTY:C_STANDARD>>")
  if(CMAKE_C_FLAGS MATCHES "-std=|-ansi")
    set(_pgrp_chosen 1)
  endif()
  add_library(pgrp::old-bsd STATIC IMPORTED ${_pgrp_scope})
  set_target_properties(pgrp::old-bsd PROPERTIES
    IMPORTED_LOCATION "${_pgrp_libdir}/libpgrp-old-bsd.a"
    INTERFACE_LINK_LIBRARIES "${_pgrp_libdir}/libpgrp.a"
    INTERFACE_INCLUDE_DIRECTORIES "${_pgrp_include}")
  set_property(TARGET pgrp::old-bsd PROPERTY INTERFACE_COMPILE_OPTIONS
    "$<$<AND:$<COMPILE_LANGUAGE:C>,$<NOT:${_pgrp_chosen}>>:-std=gnu89>"
    "$<$<COMPILE_LANGUAGE:C>:-fcommon>"
    # Or GCC turns a program's own calloc into a call of itself.
    "$<$<AND:$<COMPILE_LANGUAGE:C>,$<C_COMPILER_ID:GNU>>:-fno-optimize-strlen>"
    "$<$<COMPILE_LANGUAGE:C,CXX>:SHELL:-I \"${_pgrp_old}\" -I \"${_pgrp_overlay}\" -include \"${_pgrp_old}-overlay.h\" ${_pgrp_defines}>")
  unset(_pgrp_old)
  unset(_pgrp_chosen)
endif()

foreach(_pgrp_name libdir include overlay shared soname defines has_old_bsd scope)
  unset(_pgrp_${_pgrp_name})
endforeach()
