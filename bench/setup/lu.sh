# Sourced by bench/run: installs what the lu suite needs.
install_packages libsuitesparse-dev libglpk-dev
