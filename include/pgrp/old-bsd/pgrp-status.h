/* Part of sys/wait.h: the W macros, for a union wait or an int.
 *
 * SPDX-License-Identifier: MIT OR Apache-2.0 */

#pragma GCC system_header

#ifdef __cplusplus
#define PGRP_OLD_WORD(status) pgrp_old_word(status)
#else
/* Both arms of each choice have to compile, whichever type the status has. The comma
 * lets it be a bit-field. */
#define PGRP_OLD_IF_UNION(status, then, otherwise) \
    __builtin_choose_expr(__builtin_types_compatible_p(__typeof__((void)0, (status)), pgrp_old_union_wait), then, otherwise)
#define PGRP_OLD_WORD(status) \
    PGRP_OLD_IF_UNION(status, PGRP_OLD_IF_UNION(status, (status), *(pgrp_old_union_wait *)0).w_status, (status))
#endif

#undef WEXITSTATUS
#define WEXITSTATUS(status) (PGRP_OLD_WORD(status) >> 8 & 0xff)
#undef WSTOPSIG
#define WSTOPSIG(status) WEXITSTATUS(status)
#undef WTERMSIG
#define WTERMSIG(status) (PGRP_OLD_WORD(status) & 0x7f)
#undef WCOREDUMP
#define WCOREDUMP(status) (PGRP_OLD_WORD(status) & 0x80)
#undef WIFEXITED
#define WIFEXITED(status) (WTERMSIG(status) == 0)
#undef WIFSTOPPED
#define WIFSTOPPED(status) ((PGRP_OLD_WORD(status) & 0xff) == 0177)
#undef WIFSIGNALED
#define WIFSIGNALED(status) ((unsigned int)WTERMSIG(status) - 1 < 0176)
#undef WIFCONTINUED
#define WIFCONTINUED(status) (PGRP_OLD_WORD(status) == 0xffff)
#undef WSTOPPED
#define WSTOPPED 0177
