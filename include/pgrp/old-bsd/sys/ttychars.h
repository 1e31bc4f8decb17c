/* BSD's special characters, and their defaults.
 *
 * SPDX-License-Identifier: MIT OR Apache-2.0 */

#pragma GCC system_header

#ifndef PGRP_OLD_TTYCHARS_H
#define PGRP_OLD_TTYCHARS_H

#include <sys/ttydefaults.h>

#ifndef ICANON
#undef CBRK
#define CBRK 0377
#endif

struct ttychars {
    char tc_erase, tc_kill;
    char tc_intrc, tc_quitc, tc_startc, tc_stopc, tc_eofc, tc_brkc;
    char tc_suspc, tc_dsuspc, tc_rprntc, tc_flushc, tc_werasc, tc_lnextc;
};

#endif
