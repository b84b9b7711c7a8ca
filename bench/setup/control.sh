# Sourced by bench/run: installs what the control suite needs.
install_packages libsuitesparse-dev
STIRRUP_CONTROL_PEERS=$(conda_env control-peers libqdldl=0.1.9 libblasfeo=0.1.4.3) ||
  warn "could not install QDLDL and BLASFEO"
export STIRRUP_CONTROL_PEERS
