# shellcheck shell=bash
# Sourced from the project's root. R uses a library in build/, and the user's own is left alone.
export LC_ALL=C.UTF-8
export R_LIBS=$PWD/build/library
export TESTTHAT_EDITION=3
mkdir -p "$R_LIBS"

install_r_package() {
  R CMD INSTALL --library="$R_LIBS" rpkg >build/install.log 2>&1 || {
    cat build/install.log
    return 1
  }
}
