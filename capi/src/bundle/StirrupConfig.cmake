# Defines the target Stirrup::stirrup, and Stirrup_IPOPT_LIBRARY as the value for Ipopt's hsllib.
get_filename_component(_stirrup_prefix "${CMAKE_CURRENT_LIST_DIR}/../../.." REALPATH)
if(NOT TARGET Stirrup::stirrup)
  add_library(Stirrup::stirrup SHARED IMPORTED)
  set_target_properties(Stirrup::stirrup PROPERTIES
    IMPORTED_LOCATION "${_stirrup_prefix}/lib/libstirrup.so"
    IMPORTED_SONAME libstirrup.so
    INTERFACE_INCLUDE_DIRECTORIES "${_stirrup_prefix}/include")
endif()
set(Stirrup_IPOPT_LIBRARY "${_stirrup_prefix}/lib/libstirrup_ipopt.so")
unset(_stirrup_prefix)
