/* usage: older-kernel VERSION PROGRAM [ARGUMENTS...]
 *
 * Runs PROGRAM as Linux 6.8 would, which cannot signal a group by a descriptor, or as 5.0 would, which
 * has no such descriptors. With "this" it runs nothing, and succeeds if the real kernel can. */

#define _GNU_SOURCE
#include <errno.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <stddef.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#define LOAD(member) BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, member))
#define UNLESS(value, skipped) BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, value, 0, skipped)
#define GIVE(result) BPF_STMT(BPF_RET | BPF_K, result)

enum { PROCESS_GROUP = 4 };

int main(int argc, char **argv)
{
    unsigned has_pidfd = argc > 1 && strcmp(argv[1], "6.8") == 0;
    unsigned plain_call = has_pidfd ? SECCOMP_RET_ALLOW : SECCOMP_RET_ERRNO | ENOSYS;
    struct sock_filter rules[] = {
        LOAD(nr),
        UNLESS(SYS_pidfd_open, 1), GIVE(plain_call),
        UNLESS(SYS_pidfd_send_signal, 4),
        LOAD(args[3]), UNLESS(PROCESS_GROUP, 1), GIVE(SECCOMP_RET_ERRNO | EINVAL), GIVE(plain_call),
        GIVE(SECCOMP_RET_ALLOW),
    };
    struct sock_fprog filter = {sizeof rules / sizeof *rules, rules};

    if (argc < 3)
        return syscall(SYS_pidfd_send_signal, syscall(SYS_pidfd_open, getpid(), 0), 0, 0, PROCESS_GROUP) && errno != ESRCH;
    if (prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0 && prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &filter) == 0)
        execvp(argv[2], argv + 2);
    return 127;
}
