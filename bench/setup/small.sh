# Sourced by bench/run: installs what the small suite needs.
fetch_mkl
install_packages libsuitesparse-dev
