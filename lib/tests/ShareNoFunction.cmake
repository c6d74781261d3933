# cmake -DNM=... -DARCHIVES=a;b -DHOST=host.o -P ShareNoFunction.cmake
# Fails if an unoptimized host and the library both define some global function.

function(list_functions out)
  execute_process(COMMAND ${NM} -g ${ARGN} OUTPUT_VARIABLE symbols COMMAND_ERROR_IS_FATAL ANY)
  string(REGEX MATCHALL " [TW] _+Z[^\n]+" functions "${symbols}")
  list(TRANSFORM functions REPLACE "^ . " "")
  list(REMOVE_DUPLICATES functions)
  list(LENGTH functions count)
  if(count LESS 300)
    message(FATAL_ERROR "only ${count} functions were found in ${ARGN}")
  endif()
  set(${out} ${functions} PARENT_SCOPE)
endfunction()

list_functions(ours ${ARCHIVES})
list_functions(theirs ${HOST})
foreach(function IN LISTS ours)
  list(FIND theirs ${function} place)
  if(place GREATER -1)
    message(SEND_ERROR "a host could replace ${function}")
  endif()
endforeach()
