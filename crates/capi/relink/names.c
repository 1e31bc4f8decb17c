/* The plain names, for libpgrp-bsd.a and its siblings. Compiled once for each
 * dialect, with -DSETPGRP=pgrp_<dialect>_setpgrp, and -DBSD_FORM if that takes
 * arguments.
 *
 * This is C because stable Rust can make a symbol neither hidden nor weak.
 * Hidden keeps the names out of the dynamic symbol table, so shared libraries in
 * the process keep the host's. Weak lets the program's own definition win. */

#include <pgrp.h>

#if defined _WIN64
/* As wide as MinGW's pid_t, whichever type the old object expects. */
#define PLAIN long long
#elif defined _WIN32
#define PLAIN int
#else
#define PLAIN __attribute__((weak, visibility("hidden"))) int
#endif

#ifdef BSD_FORM
PLAIN setpgrp(int pid, int pgid) { return SETPGRP(pid, pgid); }
PLAIN getpgrp(int pid) { return pgrp_bsd_getpgrp(pid); }
#else
PLAIN setpgrp(void) { return SETPGRP(); }
PLAIN getpgrp(void) { return pgrp_getpgrp(); }
#endif

PLAIN setpgrp2(int pid, int pgid) { return pgrp_bsd_setpgrp(pid, pgid); }
PLAIN getpgrp2(int pid) { return pgrp_bsd_getpgrp(pid); }
PLAIN setpgrp3(void) { return pgrp_svr4_setpgrp(); }
PLAIN BSDsetpgrp(int pid, int pgid) { return pgrp_bsd42_setpgrp(pid, pgid); }
PLAIN BSDgetpgrp(int pid) { return pgrp_bsd_getpgrp(pid); }

/* Only the unsupported backend never calls these itself. */
#if defined PGRP_NO_JOB_CONTROL || defined _WIN32 || defined __wasm__
PLAIN setpgid(int pid, int pgid) { return pgrp_setpgid(pid, pgid); }
PLAIN getpgid(int pid) { return pgrp_getpgid(pid); }
PLAIN setsid(void) { return pgrp_setsid(); }
PLAIN getsid(int pid) { return pgrp_getsid(pid); }
PLAIN tcgetpgrp(int fd) { return pgrp_tcgetpgrp(fd); }
PLAIN tcsetpgrp(int fd, int pgid) { return pgrp_tcsetpgrp(fd, pgid); }
PLAIN killpg(int pgid, int sig) { return pgrp_killpg(pgid, sig); }
#endif
