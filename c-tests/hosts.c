/* Stand-ins for other kernels, over Linux's. The test renames the posix backend's
 * imports to these. FreeBSD and NetBSD agree on all that the backend meets;
 * -DXNU, -DOPENBSD and -DILLUMOS choose the others. The rules are from:
 *
 *     XNU      bsd/kern/kern_prot.c     FREEBSD  sys/kern/kern_prot.c
 *     NETBSD   sys/kern/kern_proc.c     OPENBSD  sys/kern/kern_prot.c
 *     ILLUMOS  usr/src/uts/common/syscall/pgrpsys.c
 *     XNU      bsd/kern/kern_exit.c and bsd/sys/wait.h, for waitid */

#include "harness.h"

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
#ifdef ILLUMOS
    return getpgid(pid) == -1;
#else
    char path[32], state = 'Z';
    FILE *status;

    snprintf(path, sizeof path, "/proc/%d/stat", (int)(pid ? pid : getpid()));
    if ((status = fopen(path, "r")))
        CHECK(fscanf(status, "%*d %*s %c", &state) == 1 && fclose(status) == 0);
    return state == 'Z';
#endif
}

static int query(pid_t pid, pid_t answer)
{
#ifdef ILLUMOS
    if (is_out_of_range(pid))
        return failure(EINVAL);
    /* Its group 0 is an ordinary one, and this plays it with the session leader's. */
    if (getenv("IN_GROUP_0") && answer == getsid(0))
        return 0;
#endif
    if (is_missing(pid))
        return failure(ESRCH);
#ifdef OPENBSD
    if (getsid(pid) != getsid(0))
        return failure(EPERM);
#endif
    return answer;
}

pid_t host_getpgid(pid_t pid)
{
    return query(pid, getpgid(pid));
}

pid_t host_getsid(pid_t pid)
{
    pid_t session = query(pid, getsid(pid));

#ifdef OPENBSD
    if (session > 0 && is_missing(session))
        return failure(ESRCH);
#endif
    return session;
}

int host_setpgid(pid_t pid, pid_t pgid)
{
#ifdef ILLUMOS
    if (is_out_of_range(pid))
        return failure(EINVAL);
    /* The group's range is checked after everything about the target. */
    if (pgid > 0 && is_out_of_range(pgid) && setpgid(pid, pgid) == -1 && errno == EPERM)
        return failure(getsid(pid) == getsid(0) && getsid(0) != (pid ? pid : getpid()) ? EINVAL : EPERM);
#endif
    if (pgid >= 0 && is_missing(pid))
        return failure(ESRCH);
    return setpgid(pid, pgid);
}

int host_waitid(idtype_t kind, id_t id, siginfo_t *report, int options)
{
#ifdef XNU
    /* It tests `options & WSTOPPED` with BSD's older value, 0177, which has WEXITED's bit. */
    options |= WSTOPPED;
#endif
    return waitid(kind, id, report, options);
}
