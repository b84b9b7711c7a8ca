# Sourced by bench/run: installs what the latency suite needs.
install_packages "${fonts[@]}"
