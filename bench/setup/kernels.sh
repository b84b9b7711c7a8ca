# Sourced by bench/run: installs what the kernels suite needs.
fetch_openblas
install_packages libgfortran5
