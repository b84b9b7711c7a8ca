# Sourced after scripts/conda-env.sh by the tests and the benchmark that run Ipopt.

# Prints the folder of an environment with conda-forge's Ipopt, its own solvers and its front ends.
ipopt_env() {
  conda_env capi-ipopt python=3.12 ipopt=3.14.19 casadi mumps-seq libspral scipy 'libblas=*=*openblas' \
    pyomo cyipopt pytest
}
