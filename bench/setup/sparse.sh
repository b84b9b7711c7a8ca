# Sourced by bench/run: installs what the sparse suite needs.
fetch_mkl
fetch_openblas
install_packages libmumps-seq-dev "${fonts[@]}"
