/* Part of overlay.h: the names other than setpgrp and getpgrp. A name that the
 * command line defines as a macro is left to that macro.
 *
 * SPDX-License-Identifier: MIT OR Apache-2.0 */

#pragma GCC system_header

/* HP-UX and IRIX, in every dialect. */
#ifndef setpgrp2
PGRP_RENAME(setpgrp2, pgrp_overlay_setpgrp2)
#endif
#ifndef getpgrp2
PGRP_RENAME(getpgrp2, pgrp_overlay_getpgrp2)
#endif
#ifndef setpgrp3
PGRP_RENAME(setpgrp3, pgrp_overlay_setpgrp3)
#endif
#ifndef BSDsetpgrp
PGRP_RENAME(BSDsetpgrp, pgrp_overlay_BSDsetpgrp)
#endif
#ifndef BSDgetpgrp
PGRP_RENAME(BSDgetpgrp, pgrp_overlay_BSDgetpgrp)
#endif

#if !defined setpgid && defined PGRP_DIALECT_VMS
PGRP_RENAME(setpgid, pgrp_vms_setpgid)
#elif !defined setpgid && defined PGRP_NO_JOB_CONTROL
PGRP_RENAME(setpgid, pgrp_setpgid)
#endif

/* The POSIX names stay the host's, unless they are to fail with ENOSYS. */
#ifdef PGRP_NO_JOB_CONTROL
#ifndef getpgid
PGRP_RENAME(getpgid, pgrp_getpgid)
#endif
#ifndef setsid
PGRP_RENAME(setsid, pgrp_setsid)
#endif
#ifndef getsid
PGRP_RENAME(getsid, pgrp_getsid)
#endif
#ifndef tcgetpgrp
PGRP_RENAME(tcgetpgrp, pgrp_tcgetpgrp)
#endif
#ifndef tcsetpgrp
PGRP_RENAME(tcsetpgrp, pgrp_tcsetpgrp)
#endif
#ifndef killpg
PGRP_RENAME(killpg, pgrp_killpg)
#endif
#endif
