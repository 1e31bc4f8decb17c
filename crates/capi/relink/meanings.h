/* Generated from src/table.rs by `make generate`. */

#if defined RELINK_posix
TAKES_0(setpgrp, pgrp_posix_setpgrp)
TAKES_0(getpgrp, pgrp_getpgrp)
#elif defined RELINK_sysv
TAKES_0(setpgrp, pgrp_sysv_setpgrp)
TAKES_0(getpgrp, pgrp_getpgrp)
#elif defined RELINK_svr4
TAKES_0(setpgrp, pgrp_svr4_setpgrp)
TAKES_0(getpgrp, pgrp_getpgrp)
#elif defined RELINK_bsd
TAKES_2(setpgrp, pgrp_bsd_setpgrp)
TAKES_1(getpgrp, pgrp_bsd_getpgrp)
#elif defined RELINK_bsd42
TAKES_2(setpgrp, pgrp_bsd42_setpgrp)
TAKES_1(getpgrp, pgrp_bsd_getpgrp)
#endif

TAKES_2(setpgrp2, pgrp_overlay_setpgrp2)
TAKES_1(getpgrp2, pgrp_overlay_getpgrp2)
TAKES_0(setpgrp3, pgrp_overlay_setpgrp3)
TAKES_2(BSDsetpgrp, pgrp_overlay_BSDsetpgrp)
TAKES_1(BSDgetpgrp, pgrp_overlay_BSDgetpgrp)

#if !defined PGRP_NO_JOB_CONTROL && (defined __EMSCRIPTEN__ || defined __Fuchsia__ || \
    !(defined __unix__ || defined __APPLE__ || defined __HAIKU__ || defined _AIX))
#define PGRP_NO_JOB_CONTROL
#endif

/* Only the unsupported backend never calls the POSIX names itself. */
#ifdef PGRP_NO_JOB_CONTROL
TAKES_2(setpgid, pgrp_setpgid)
TAKES_1(getpgid, pgrp_getpgid)
TAKES_0(setsid, pgrp_setsid)
TAKES_1(getsid, pgrp_getsid)
TAKES_1(tcgetpgrp, pgrp_tcgetpgrp)
TAKES_2(tcsetpgrp, pgrp_tcsetpgrp)
TAKES_2(killpg, pgrp_killpg)
#endif
