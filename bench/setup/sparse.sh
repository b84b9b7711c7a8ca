# Sourced by bench/run: installs what the sparse suite needs.
fetch_mkl
install_conda_peers
install_packages "${fonts[@]}"
