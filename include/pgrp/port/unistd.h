/* Part of port.h: the host's <unistd.h>, with some of its declarations hidden.
 *
 * SPDX-License-Identifier: MIT OR Apache-2.0 */

#pragma GCC system_header

/* A program's macro can turn another declaration into one of these, so each line gets a name. */
#define PGRP_PORT_PASTE(name, line) name##line
#define PGRP_PORT_HIDDEN(name, line) PGRP_PORT_PASTE(name, line)

#ifdef PGRP_HIDES_setpgrp
#pragma push_macro("setpgrp")
#undef setpgrp
#define setpgrp PGRP_PORT_HIDDEN(pgrp_host_setpgrp, __LINE__)
#endif
#ifdef PGRP_HIDES_getpgrp
#pragma push_macro("getpgrp")
#undef getpgrp
#define getpgrp PGRP_PORT_HIDDEN(pgrp_host_getpgrp, __LINE__)
#endif
#ifdef PGRP_HIDES_setpgid
#pragma push_macro("setpgid")
#undef setpgid
#define setpgid PGRP_PORT_HIDDEN(pgrp_host_setpgid, __LINE__)
#endif
#ifdef PGRP_HIDES_setsid
#pragma push_macro("setsid")
#undef setsid
#define setsid PGRP_PORT_HIDDEN(pgrp_host_setsid, __LINE__)
#endif

#include_next <unistd.h>

#ifdef PGRP_HIDES_setpgrp
#pragma pop_macro("setpgrp")
#endif
#ifdef PGRP_HIDES_getpgrp
#pragma pop_macro("getpgrp")
#endif
#ifdef PGRP_HIDES_setpgid
#pragma pop_macro("setpgid")
#endif
#ifdef PGRP_HIDES_setsid
#pragma pop_macro("setsid")
#endif
