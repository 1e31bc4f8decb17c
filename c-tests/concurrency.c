/* The calls in signal handlers, in threads, after fork and vfork, and in the shell's race. */

#include "harness.h"

#include <pthread.h>
#include <stdatomic.h>

enum { THREADS = 8, ROUNDS = 20000 };

/* An emulator forks far more slowly. */
#if defined EMULATED || defined SLOW_CPU
enum { PIPELINES = 200 };
#else
enum { PIPELINES = 2000 };
#endif

enum { LEADER_TO_NEGATIVE_GROUP = GROUP_IS_CHECKED_FIRST ? EINVAL : EPERM };

/* Calls every function, in a session leader, where none of them changes anything. */
static int every_call_is_right(pid_t leader)
{
    return pgrp_getpgrp() == leader && pgrp_getpgid(0) == leader && pgrp_getsid(0) == leader &&
           pgrp_bsd_getpgrp(0) == leader && pgrp_posix_setpgrp() == leader &&
           pgrp_svr4_setpgrp() == leader && pgrp_bsd42_setpgrp(0, 0) == 0 &&
           pgrp_ensure_group(0, 0) == 0 && pgrp_killpg(leader, 0) == 0 &&
           pgrp_ensure_session() == leader && pgrp_lenient_setpgrp() == 0 &&
           pgrp_lenient_setpgid(0, 0) == 0 && pgrp_has_job_control() == 1 && *pgrp_version() != 0 &&
           pgrp_setsid() == -1 && errno == EPERM && pgrp_tcgetpgrp(-1) == -1 && errno == EBADF &&
           pgrp_sysv_setpgrp() == -1 && errno == EPERM &&
           pgrp_tcsetpgrp(-1, leader) == -1 && errno == EBADF &&
           pgrp_setpgid(0, -1) == -1 && errno == LEADER_TO_NEGATIVE_GROUP &&
           pgrp_vms_setpgid(0, 0) == -1 && errno == EPERM &&
           pgrp_set_foreground(-1, leader) == -1 && errno == EBADF &&
           pgrp_bsd_setpgrp(0, 0) == -1 && errno == EPERM &&
           strstr(pgrp_explain_setpgid(0, 0, EPERM), "session leader") != NULL;
}

static atomic_int handled, finished;
static int acknowledgements[2];

static void handler(int number)
{
    int saved = errno;

    CHECK(every_call_is_right(getpid()));
    handled++;
    CHECK(write(acknowledgements[1], &number, 1) == 1);
    errno = saved;
}

static void *interrupt(void *victim)
{
    char byte;

    for (int round = 0; round < 500; round++) {
        CHECK(pthread_kill(*(pthread_t *)victim, SIGUSR1) == 0);
        CHECK(read(acknowledgements[0], &byte, 1) == 1);
    }
    finished = 1;
    return NULL;
}

static void handlers_interrupt_the_same_calls(void)
{
    struct sigaction handling = {.sa_handler = handler};
    pthread_t self = pthread_self(), other;

    CHECK(setsid() > 0 && pipe(acknowledgements) == 0 && sigaction(SIGUSR1, &handling, NULL) == 0);
    CHECK(pthread_create(&other, NULL, interrupt, &self) == 0);
    while (!finished)
        CHECK(every_call_is_right(getpid()));
    CHECK(pthread_join(other, NULL) == 0 && handled == 500);
}

/* Neighbouring threads provoke different errors at the same time. */
static void *provoke(void *index)
{
    for (int round = 0; round < ROUNDS; round++) {
        if ((size_t)index % 2)
            FAILS(pgrp_setpgid(0, -1), LEADER_TO_NEGATIVE_GROUP);
        else
            FAILS(pgrp_tcgetpgrp(-1), EBADF);
        /* The caller is the process, not the thread. */
        GIVES(pgrp_ensure_group(0, 0), 0);
    }
    CHECK(every_call_is_right(getpid()));
    return NULL;
}

static void errno_stays_with_its_thread(void)
{
    pthread_t threads[THREADS];

    CHECK(setsid() > 0);
    for (size_t i = 0; i < THREADS; i++)
        CHECK(pthread_create(&threads[i], NULL, provoke, (void *)i) == 0);
    for (size_t i = 0; i < THREADS; i++)
        CHECK(pthread_join(threads[i], NULL) == 0);
}

static void *keep_calling(void *unused)
{
    while (!finished)
        CHECK(every_call_is_right(getpid()));
    return unused;
}

static int child_status(void)
{
    return !(pgrp_svr4_setpgrp() == getpid() && every_call_is_right(getpid()));
}

/* macOS frowns on vfork. */
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"

static pid_t start_child(int sharing_memory)
{
    pid_t child = sharing_memory ? vfork() : fork();

    if (child == 0)
        _exit(child_status());
    return child;
}

static void children_of_a_threaded_program_can_call(void)
{
    pthread_t threads[2];

    CHECK(setsid() > 0);
    for (size_t i = 0; i < 2; i++)
        CHECK(pthread_create(&threads[i], NULL, keep_calling, NULL) == 0);
    for (int round = 0; round < 100; round++) {
        CHECK(status_of(start_child(round % 2)) == 0);
        /* A cached ID would be the vfork child's by now. */
        CHECK(every_call_is_right(getpid()));
    }
    finished = 1;
    for (size_t i = 0; i < 2; i++)
        CHECK(pthread_join(threads[i], NULL) == 0);
}

/* With `late`, the parent is sure to lose the race; otherwise it is left to chance. */
static pid_t start_stage(pid_t group, int end, int as_fd, int late)
{
    int execed[2];
    pid_t child;
    char byte;

    new_pipe(execed);
    if ((child = spawn()) == 0) {
        if (pgrp_ensure_group(0, group) == 0 && dup2(end, as_fd) == as_fd)
            execlp("true", "true", (char *)NULL);
        _exit(1);
    }
    close(execed[1]);
    CHECK(!late || read(execed[0], &byte, 1) == 0);
    GIVES(pgrp_ensure_group(child, group), 0);
    close(execed[0]);
    close(end);
    return child;
}

/* A stage may have exited by now, and not every system finds a zombie. */
static void check_group(pid_t stage, pid_t group)
{
    pid_t found = getpgid(stage);

    CHECK(found == group || (!ZOMBIES_ARE_FOUND && found == -1 && errno == ESRCH));
}

static void parent_and_child_both_set_the_group(void)
{
    for (int round = 0; round < PIPELINES; round++) {
        int ends[2], late = round % 10 == 0;
        pid_t first, second;

        alarm(TIME_LIMIT);
        new_pipe(ends);
        first = start_stage(0, ends[1], 1, late);
        second = start_stage(first, ends[0], 0, late);
        check_group(first, first);
        check_group(second, first);
        /* Waiting for a group finds a zombie everywhere. */
        for (int stage = 0, status; stage < 2; stage++)
            CHECK(waitpid(-first, &status, 0) > 0 && status == 0);
        FAILS(kill(-first, 0), ESRCH);
    }
    FAILS(wait(NULL), ECHILD);
}

const struct test_case cases[] = {
    CASE(handlers_interrupt_the_same_calls),
    CASE(errno_stays_with_its_thread),
    CASE(children_of_a_threaded_program_can_call),
    CASE(parent_and_child_both_set_the_group),
    {NULL, NULL},
};
