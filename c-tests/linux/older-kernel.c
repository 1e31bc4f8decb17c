/* usage: older-kernel VERSION PROGRAM [ARGUMENTS...]
 *        older-kernel this
 *
 * Runs PROGRAM as Linux 6.8 would, whose pidfds neither signal a group nor tell of their process, or
 * as 5.0 would, which has no pidfds. With "this" it prints what the real kernel can do, as variables
 * for the tests. */

#define _GNU_SOURCE
#include <errno.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <stddef.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#define LOAD(member) BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, member))
#define UNLESS(value, skipped) BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, value, 0, skipped)
#define GIVE(result) BPF_STMT(BPF_RET | BPF_K, result)

enum { PIDFD_SIGNAL_PROCESS_GROUP = 4 };
#define PIDFD_GET_INFO 0xc040ff0bu

static int describe_this_kernel(void)
{
    int pidfd = (int)syscall(SYS_pidfd_open, getpid(), 0);
    unsigned long long information[8] = {0};

    printf("KEEPS_THE_GROUP=%d\n", syscall(SYS_pidfd_send_signal, pidfd, 0, 0, PIDFD_SIGNAL_PROCESS_GROUP) == 0 || errno == ESRCH);
    printf("TELLS_THE_PARENT=%d\n", syscall(SYS_ioctl, pidfd, PIDFD_GET_INFO, information) == 0);
    return 0;
}

int main(int argc, char **argv)
{
    unsigned has_pidfd = argc > 1 && strcmp(argv[1], "6.8") == 0;
    unsigned plain_call = has_pidfd ? SECCOMP_RET_ALLOW : SECCOMP_RET_ERRNO | ENOSYS;
    struct sock_filter rules[] = {
        LOAD(nr),
        UNLESS(SYS_pidfd_open, 1), GIVE(plain_call),
        UNLESS(SYS_pidfd_send_signal, 4),
        LOAD(args[3]), UNLESS(PIDFD_SIGNAL_PROCESS_GROUP, 1), GIVE(SECCOMP_RET_ERRNO | EINVAL), GIVE(plain_call),
        UNLESS(SYS_ioctl, 3),
        LOAD(args[1]), UNLESS(PIDFD_GET_INFO, 1), GIVE(SECCOMP_RET_ERRNO | ENOTTY),
        GIVE(SECCOMP_RET_ALLOW),
    };
    struct sock_fprog filter = {sizeof rules / sizeof *rules, rules};

    if (argc < 3)
        return describe_this_kernel();
    if (prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0 && prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &filter) == 0)
        execvp(argv[2], argv + 2);
    return 127;
}
