/* Makes the calling thread's system calls fail at random. A seccomp filter hands each one to a
 * second thread, which decides. Children inherit the filter, but their calls always go through. */

#include <linux/filter.h>
#include <linux/seccomp.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stddef.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>
#include <sys/syscall.h>

static const unsigned fallible[] = {
    SYS_openat, SYS_read, SYS_getdents64, SYS_readlinkat, SYS_faccessat, SYS_fcntl, SYS_ioctl, SYS_ppoll,
    SYS_pidfd_open, SYS_pidfd_send_signal, SYS_kill, SYS_getpgid, SYS_getsid, SYS_waitid, SYS_pipe2, SYS_clone,
#ifdef __x86_64__
    SYS_poll, SYS_readlink, SYS_fstat, SYS_newfstatat,
#endif
};
enum { FALLIBLE = sizeof fallible / sizeof *fallible };

/* One call in this many fails, or none if it is 0. */
static atomic_int failure_odds;
static atomic_int failures_made;
static int listener_pipe[2];

static void *decide_each_call(void *unused)
{
    unsigned seed = (unsigned)setting("PGRP_TEST_SEED", 1980);
    int listener;

    CHECK(read(listener_pipe[0], &listener, sizeof listener) == sizeof listener);
    for (;;) {
        struct seccomp_notif call = {0};
        struct seccomp_notif_resp verdict = {0};
        int odds;

        /* Either request fails if the caller has since been interrupted. */
        if (ioctl(listener, SECCOMP_IOCTL_NOTIF_RECV, &call) != 0)
            continue;
        verdict.id = call.id, odds = failure_odds;
        if ((pid_t)call.pid == getpid() && odds && rand_r(&seed) % odds == 0)
            verdict.error = rand_r(&seed) % 2 ? -ENOMEM : -EMFILE, failures_made++;
        else
            verdict.flags = SECCOMP_USER_NOTIF_FLAG_CONTINUE;
        ioctl(listener, SECCOMP_IOCTL_NOTIF_SEND, &verdict);
    }
    return unused;
}

static void prepare_failing_calls(void)
{
    struct sock_filter rules[FALLIBLE + 3] = {BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr))};
    pthread_t decider;
    int listener;

    for (unsigned at = 0; at < FALLIBLE; at++)
        rules[at + 1] = (struct sock_filter)BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, fallible[at], (unsigned char)(FALLIBLE - at), 0);
    rules[FALLIBLE + 1] = (struct sock_filter)BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW);
    rules[FALLIBLE + 2] = (struct sock_filter)BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_USER_NOTIF);

    new_pipe(listener_pipe);
    CHECK(pthread_create(&decider, NULL, decide_each_call, NULL) == 0 && prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0);
    listener = (int)syscall(SYS_seccomp, SECCOMP_SET_MODE_FILTER, SECCOMP_FILTER_FLAG_NEW_LISTENER,
                            &(struct sock_fprog){FALLIBLE + 3, rules});
    if (listener < 0)
        skip("seccomp cannot hand calls to a thread");
    CHECK(write(listener_pipe[1], &listener, sizeof listener) == sizeof listener);
}
