# cmake -DARCHIVE=... -DNM=... -DOBJCOPY=... -P PrivatizeInlines.cmake
#
# The linker keeps one copy of each inline function and template, and it is usually the host's. Under
# -ffast-math the host's copy of std::isfinite or of an Eigen loop is not fit for our proofs. This
# renames the library's copies, so that it calls only code that was compiled with its own flags.

execute_process(COMMAND ${NM} --portability ${ARCHIVE} OUTPUT_FILE ${ARCHIVE}.symbols
                COMMAND_ERROR_IS_FATAL ANY)
# Weak functions, and the names of the section groups that hold constructors and destructors.
file(STRINGS ${ARCHIVE}.symbols symbols REGEX "^_Z[^ ]+ [Wn] ")
list(TRANSFORM symbols REPLACE " .*" "")
list(REMOVE_DUPLICATES symbols)
# Our explicit instantiations are weak too, and others link to them.
list(FILTER symbols EXCLUDE REGEX "^_ZNK?4gepp(3Law|13Factorization|6detail)")
list(TRANSFORM symbols REPLACE "^(.+)$" "\\1 \\1.gepp\n")
file(WRITE ${ARCHIVE}.symbols ${symbols})
execute_process(COMMAND ${OBJCOPY} --redefine-syms=${ARCHIVE}.symbols ${ARCHIVE}
                COMMAND_ERROR_IS_FATAL ANY)
file(REMOVE ${ARCHIVE}.symbols)
