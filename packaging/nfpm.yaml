name: f2rp
version: ${VERSION}
arch: ${ARCH}
section: science
maintainer: The f2rp maintainers
description: |
  solver for the two-machine flow shop with a shared resource pool
  It finds, proves and validates schedules for F2|rp|Cmax, with a native
  branch and bound and with Google's CP-SAT, whose library is included.
depends:
  - libc6 (>= 2.27)
  - libgcc-s1
  - libstdc++6
contents:
  - src: dist/stage
    dst: /usr
    type: tree
