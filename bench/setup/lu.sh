# Sourced by bench/run: installs what the lu suite needs. HiGHS's library holds BASICLU too.
install_packages libsuitesparse-dev libglpk-dev g++
STIRRUP_HIGHS=${STIRRUP_HIGHS:-$(conda_env lu-highs highs=1.15.1)} ||
  warn "for BASICLU and HFactor, set STIRRUP_HIGHS to an installation of HiGHS"
export STIRRUP_HIGHS
