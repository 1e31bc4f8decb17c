/* Generated from src/table.rs by `make generate`. */
/* Part of overlay.h. A macro of one of these names means that the program sees to it
 * itself.
 *
 * SPDX-License-Identifier: MIT OR Apache-2.0 */

#pragma GCC system_header

#ifndef setpgrp2
PGRP_EXTERN int setpgrp2(int, int);
#endif
#ifndef getpgrp2
PGRP_EXTERN int getpgrp2(int);
#endif
#ifndef setpgrp3
PGRP_EXTERN int setpgrp3(void);
#endif
#ifndef BSDsetpgrp
PGRP_EXTERN int BSDsetpgrp(int, int);
#endif
#ifndef BSDgetpgrp
PGRP_EXTERN int BSDgetpgrp(int);
#endif
