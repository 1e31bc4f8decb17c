/* What the tests of <pgrp/job.h> share. */

#include "harness.h"

#include <pgrp/job.h>
#include <poll.h>
#include <sys/resource.h>

#define REFUSES(call, error) (errno = 0, CHECK((call) == NULL && errno == (error)))

/* A script that gets SIGTTIN in the background. Busybox's `read` polls first, and so does not. */
#define READS_THE_TERMINAL "head -n 1 </dev/tty"

/* Every process of the job holds the other end of `output`. */
static int input, output;

static inline pgrp_job *start_words(char **words, char **variables, unsigned flags)
{
    int to[2], from[2];
    pgrp_job *job;

    new_pipe(to), new_pipe(from);
    errno = UNTOUCHED;
    job = pgrp_job_spawn(words, variables, NULL, (int[]){to[0], from[1], -1}, flags);
    CHECK(job && errno == UNTOUCHED && close(to[0]) == 0 && close(from[1]) == 0);
    input = to[1], output = from[0];
    return job;
}

static inline pgrp_job *start(char *script, unsigned flags)
{
    return start_words((char *[]){"sh", "-c", script, NULL}, NULL, flags);
}

/* Starts this program again, under the same emulator if there is one. Its constructor finds `role`
 * in the variable JOB_ROLE, and plays that. */
static inline pgrp_job *start_self(const char *role, unsigned flags)
{
    char *words[] = {"sh", "-c", "export JOB_ROLE=\"$1\"; exec $PGRP_TEST_RUNNER \"$0\"", own_path, (char *)role, NULL};

    return start_words(words, NULL, flags);
}

static inline _Noreturn void stay(void)
{
    for (alarm(TIME_LIMIT);;)
        pause();
}

static inline void hear(const char *wanted)
{
    char byte;

    while (*wanted)
        CHECK(read(output, &byte, 1) == 1 && byte == *wanted++);
}

static inline int has_survivor(void)
{
    return poll(&(struct pollfd){output, POLLIN, 0}, 1, 0) == 0;
}

static inline int status_from(pgrp_job *job)
{
    int status;

    GIVES(pgrp_job_wait(job, -1, &status), 0);
    return status;
}

static inline int has_child(void)
{
    return waitpid(-1, NULL, WNOHANG) != -1;
}

static inline int setting(const char *name, int otherwise)
{
    return getenv(name) ? atoi(getenv(name)) : otherwise;
}

static inline int count_descriptors(void)
{
    int count = 0;

    for (int fd = 0; fd < 256; fd++)
        count += fcntl(fd, F_GETFD) != -1;
    return count;
}

static inline void leave_free_descriptors(int count)
{
    int last = -1;

    CHECK(setrlimit(RLIMIT_NOFILE, &(struct rlimit){64, 64}) == 0);
    for (int fd; (fd = open("/dev/null", O_RDONLY | O_CLOEXEC)) >= 0;)
        last = fd;
    while (count--)
        CHECK(close(last--) == 0);
}

/* Returns once every process of the job has exited. */
static inline void await_silence(void)
{
    char byte;

    CHECK(read(output, &byte, 1) == 0);
}

static inline void needs_a_listing(void)
{
#if defined __sun || defined __DragonFly__ || defined __HAIKU__ || defined _AIX || defined __QNX__
    skip("this system lists no processes");
#endif
}

/* The rest is for job-contract.c, and has a twin in windows/job-support.h. */

/* Returns 1 in a new child, which goes on to play `role`, and 0 in the parent. */
static inline int go_on_in_a_child(const char *role)
{
    (void)role;
    return spawn() == 0;
}

static inline int becomes_ready(intptr_t descriptor, int milliseconds)
{
    return poll(&(struct pollfd){(int)descriptor, POLLIN, 0}, 1, milliseconds) == 1;
}

static inline int is_inherited(intptr_t descriptor)
{
    return fcntl((int)descriptor, F_GETFD) != FD_CLOEXEC;
}

static inline int was_killed(int status)
{
    return fatal_signal(status) == SIGKILL;
}

#ifdef __linux__
#include <sys/syscall.h>

/* The linux backend, which alone has spare groups, uses a pidfd where the kernel has them. */
static inline int uses_pidfds(void)
{
#if defined SPARE_GROUPS && !defined __ANDROID__
    int pidfd = (int)syscall(SYS_pidfd_open, getpid(), 0), saved = errno;

    return pidfd >= 0 ? close(pidfd) == 0 : saved == EMFILE;
#else
    return 0;
#endif
}
#define HAS_AN_EXIT_EVENT uses_pidfds()
#elif defined ANY_BSD || defined XNU
#define HAS_AN_EXIT_EVENT 1
#else
#define HAS_AN_EXIT_EVENT 0
#endif
