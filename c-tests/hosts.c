/* Stand-ins for other kernels, over Linux's. The linker's --wrap sends both the posix backend's calls
 * and the tests' own through them. -DXNU, -DFREEBSD, -DNETBSD, -DOPENBSD or -DILLUMOS chooses one.
 * The rules are from:
 *
 *     XNU      bsd/kern/kern_prot.c, tty.c, kern_exit.c, kern_sig.c; bsd/sys/wait.h; bsd/dev/mem.c
 *     FREEBSD  sys/kern/kern_prot.c, tty.c; lib/libc/compat-43/killpg.c
 *     NETBSD   sys/kern/kern_proc.c, tty.c; lib/libc/compat-43/killpg.c
 *     OPENBSD  sys/kern/kern_prot.c, tty.c; lib/libc/compat-43/killpg.c
 *     ILLUMOS  usr/src/uts/common/syscall/pgrpsys.c
 *
 * Of systems.h, which has what the tests expect, this uses only ANY_BSD. */

#include "harness.h"

#include <stdarg.h>
#include <sys/ioctl.h>
#include <sys/stat.h>

pid_t __real_getpgid(pid_t), __real_getsid(pid_t), __real_tcgetpgrp(int);
int __real_setpgid(pid_t, pid_t), __real_tcsetpgrp(int, pid_t), __real_killpg(pid_t, int);
int __real_open(const char *, int, ...), __real_waitid(idtype_t, id_t, siginfo_t *, int);

#ifdef ILLUMOS
/* Linux's own ceiling, in the place of maxpid. */
static int is_out_of_range(pid_t id) { return id < 0 || id > 4194304; }
#endif

static int failure(int error)
{
    errno = error;
    return -1;
}

/* Only illumos finds a process that has exited. */
static int is_missing(pid_t pid)
{
    if (pid == 0 || pid == getpid())
        return 0;
#ifdef ILLUMOS
    return __real_getpgid(pid) == -1;
#else
    char path[32], state = 'Z';
    int saved = errno;
    FILE *status;

    snprintf(path, sizeof path, "/proc/%d/stat", (int)pid);
    /* It may be reaped between the two calls. */
    if ((status = fopen(path, "r")))
        CHECK((fscanf(status, "%*d %*s %c", &state) == 1 || errno == ESRCH) && fclose(status) == 0);
    errno = saved;
    return state == 'Z';
#endif
}

static int query(pid_t pid, pid_t answer)
{
#ifdef ILLUMOS
    if (is_out_of_range(pid))
        return failure(EINVAL);
#endif
    if (is_missing(pid))
        return failure(ESRCH);
#ifdef OPENBSD
    if (__real_getsid(pid) != __real_getsid(0))
        return failure(EPERM);
#endif
    return answer;
}

pid_t __wrap_getpgid(pid_t pid)
{
    pid_t group = query(pid, __real_getpgid(pid));

#ifdef ILLUMOS
    /* Its group 0 is an ordinary one, and this plays it with the session leader's. */
    if (getenv("IN_GROUP_0") && group == __real_getsid(0))
        return 0;
#endif
    return group;
}

pid_t __wrap_getsid(pid_t pid)
{
    pid_t session = query(pid, __real_getsid(pid));

#ifdef OPENBSD
    if (session > 0 && is_missing(session))
        return failure(ESRCH);
#endif
    return session;
}

int __wrap_setpgid(pid_t pid, pid_t pgid)
{
#if defined XNU || defined ILLUMOS
    int is_bad_group = pgid < 0;
#ifdef ILLUMOS
    if (is_out_of_range(pid))
        return failure(EINVAL);
    is_bad_group = is_out_of_range(pgid);
#endif
    /* The group is checked after everything about the target. No group has the ID INT_MAX. */
    if (is_bad_group) {
        pid_t session = __real_getsid(0), target = pid ? pid : getpid();

        if (is_missing(pid))
            return failure(ESRCH);
        if (__real_setpgid(pid, INT_MAX) == -1 && errno != EPERM)
            return -1;
        return failure(__real_getsid(target) == session && target != session ? EINVAL : EPERM);
    }
#endif
    if (pgid >= 0 && is_missing(pid))
        return failure(ESRCH);
    return __real_setpgid(pid, pgid);
}

int __wrap_killpg(pid_t group, int signal)
{
#ifdef ANY_BSD
    return group == 1 ? failure(ESRCH) : kill((pid_t)-(unsigned)group, signal);
#else
    return __real_killpg(group, signal);
#endif
}

#ifdef XNU
int __real_kill(pid_t, int), __real_sigaddset(sigset_t *, int);
_Noreturn void __real__exit(int);

/* A session's leader waits in `ttywait` until its terminal's output has been read. This takes any
 * master of the caller's for that terminal's, and fails where XNU would hang. */
static void check_that_it_can_exit(pid_t pid)
{
    int saved = errno, number, unread;

    for (int fd = 0; fd < 64 && __real_getsid(pid) == pid; fd++)
        if (ioctl(fd, TIOCGPTN, &number) == 0 && ioctl(fd, FIONREAD, &unread) == 0 && unread > 0)
            dprintf(1, "a session's leader would wait for its output to be read\n"), __real__exit(1);
    errno = saved;
}

void __wrap__exit(int status)
{
    check_that_it_can_exit(getpid());
    __real__exit(status);
}

static int has_other_threads(void)
{
    struct stat threads;

    /* The directory has two links, and one for each thread. */
    return stat("/proc/self/task", &threads) == 0 && threads.st_nlink > 3;
}

/* Another thread takes the stop, before the call returns. It also takes SIGCONT, which discards a
 * pending stop only in that thread. */
int __wrap_kill(pid_t pid, int signal)
{
    sigset_t stop, before, pending;

    if (pid != 0 || signal != SIGTSTP || !has_other_threads())
        return __real_kill(pid, signal);
    CHECK(sigemptyset(&stop) == 0 && sigaddset(&stop, SIGTSTP) == 0 && sigpending(&pending) == 0);
    CHECK(sigprocmask(SIG_BLOCK, &stop, &before) == 0 && raise(SIGTSTP) == 0 && __real_kill(0, SIGTSTP) == 0);
    CHECK(sigprocmask(SIG_UNBLOCK, &stop, NULL) == 0 && sigprocmask(SIG_SETMASK, &before, NULL) == 0);
    return sigismember(&pending, SIGTSTP) ? raise(SIGTSTP) : 0;
}

int __wrap_sigaddset(sigset_t *set, int signal)
{
    return signal == 32 ? 0 : __real_sigaddset(set, signal);
}
#endif

int __wrap_waitid(idtype_t kind, id_t id, siginfo_t *report, int options)
{
#ifdef XNU
    /* It tests `options & WSTOPPED` with BSD's older value, 0177, which has WEXITED's bit. */
    int result = __real_waitid(kind, id, report, options | WSTOPPED);

    if (result == 0 && report->si_pid != 0 && report->si_code != CLD_STOPPED)
        check_that_it_can_exit(report->si_pid);
    return result;
#else
    return __real_waitid(kind, id, report, options);
#endif
}

int __wrap_open(const char *path, int flags, ...)
{
    va_list rest;
    int mode;

    va_start(rest, flags);
    mode = flags & O_CREAT ? va_arg(rest, int) : 0;
    va_end(rest);
#ifdef ANY_BSD
    flags |= O_NOCTTY;
#endif
    return __real_open(path, flags, mode);
}

/* The result of a terminal's call on `fd`, which XNU's /dev/null refuses in its own way. */
static int from_device(int fd, int result)
{
#ifdef XNU
    struct stat file, null;

    if (result == -1 && fstat(fd, &file) == 0 && stat("/dev/null", &null) == 0 && file.st_rdev == null.st_rdev)
        return failure(ENODEV);
#endif
    (void)fd;
    return result;
}

pid_t __wrap_tcgetpgrp(int fd)
{
    pid_t group = __real_tcgetpgrp(fd);

#ifdef OPENBSD
    /* Root may ask any terminal. One with no foreground group gives an ID that no process has. */
    if (group == -1 && geteuid() == 0 && isatty(fd))
        return INT_MAX;
#endif
    return from_device(fd, group);
}

int __wrap_tcsetpgrp(int fd, pid_t group)
{
    int result;
#ifdef NETBSD
    /* It sends no SIGTTOU for this call. */
    sigset_t ttou, before;

    sigemptyset(&ttou);
    sigaddset(&ttou, SIGTTOU);
    sigprocmask(SIG_BLOCK, &ttou, &before);
    result = __real_tcsetpgrp(fd, group);
    sigprocmask(SIG_SETMASK, &before, NULL);
#else
    result = __real_tcsetpgrp(fd, group);
#endif
#ifndef ILLUMOS
    /* No such group. */
    if (result == -1 && (errno == EINVAL || errno == ESRCH))
#ifdef FREEBSD
        return failure(EPERM);
#else
        return failure(EINVAL);
#endif
#endif
    return from_device(fd, result);
}
