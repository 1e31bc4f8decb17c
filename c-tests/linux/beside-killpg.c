/* Ends real programs with killpg and with the handle. Each must clean up, and exit alike.
 *
 * A program writes a newline to descriptor 3 when it is ready, and a "c" when it has cleaned up.
 * $WORKER is a command that does both. PGRP_TEST_ROUNDS varies the length. */

#include "../job-support.h"

#include <sched.h>

enum { AT_ONCE = 8, GRACE_MS = 20000 };

struct outcome {
    int status, cleanups;
};

/* A status that a program gives by chance, whichever way it is ended. */
static int stands_for_sigterm = SIGTERM;

/* Like most servers, it does not expect a stop, which would make its wait fail. */
__attribute__((constructor)) static void play_the_worker(void)
{
    sigset_t term;

    if (!getenv("JOB_ROLE"))
        return;
    alarm(TIME_LIMIT);
    CHECK(sigemptyset(&term) == 0 && sigaddset(&term, SIGTERM) == 0 && sigprocmask(SIG_BLOCK, &term, NULL) == 0);
    CHECK(write(3, "\n", 1) == 1);
    _exit(sigwaitinfo(&term, NULL) == SIGTERM && write(3, "c", 1) == 1 ? 7 : 1);
}

/* A program says that it is ready a moment before it goes to sleep. */
static void await_sleep(pgrp_job *job)
{
    while (state_of(pgrp_job_id(job)) != 'S')
        sched_yield();
}

static struct outcome end_once(const char *command, const char *ready, int uses_the_handle)
{
    struct outcome outcome = {0, 0};
    char script[1024], byte;
    pgrp_job *job;

    snprintf(script, sizeof script, "exec 3>&1 >/dev/null 2>&1; %s", command);
    job = start(script, 0);
    hear(ready);
    await_sleep(job);
    CHECK(uses_the_handle ? pgrp_job_end(job, GRACE_MS) == 0 : killpg(pgrp_job_id(job), SIGTERM) == 0);
    CHECK(pgrp_job_wait(job, GRACE_MS, &outcome.status) == 0);
    pgrp_job_free(job);
    if (outcome.status == stands_for_sigterm)
        outcome.status = SIGTERM;
    while (read(output, &byte, 1) == 1)
        outcome.cleanups += byte == 'c';
    return outcome;
}

static void compare_once(const char *command, const char *ready)
{
    struct outcome plain = end_once(command, ready, 0), ours = end_once(command, ready, 1);

    if (plain.cleanups != (int)strlen(ready) || ours.cleanups != plain.cleanups || ours.status != plain.status) {
        dprintf(1, "killpg gave status %#x and %d clean-ups, and the handle %#x and %d\n", (unsigned)plain.status,
                plain.cleanups, (unsigned)ours.status, ours.cleanups);
        _exit(1);
    }
}

static void need(const char *program)
{
    char text[128];

    snprintf(text, sizeof text, "command -v %s >/dev/null", program);
    if (system(text) != 0)
        snprintf(text, sizeof text, "%s is not installed", program), skip(text);
}

/* `ready` has a newline for each process that is to clean up. */
static void compare(const char *program, const char *command, const char *ready)
{
    char worker[PATH_MAX + 32];

    need(program);
    snprintf(worker, sizeof worker, "env JOB_ROLE=worker %s", realpath(own_path, NULL));
    CHECK(setenv("WORKER", worker, 1) == 0 && setenv("SHELL", "/bin/sh", 1) == 0 && unsetenv("MAKEFLAGS") == 0);
    for (int round = 0; round < setting("PGRP_TEST_ROUNDS", 3); round++) {
        for (int count = 0; count < AT_ONCE; count++)
            if (spawn() == 0)
                compare_once(command, ready), _exit(0);
        for (int status; wait(&status) > 0;)
            CHECK(status == 0);
    }
}

static void a_server_alone(void)
{
    compare("env", "exec $WORKER", "\n");
}

static void a_pipeline_behind_sh(void)
{
    compare("sh", "$WORKER | $WORKER; :", "\n\n");
}

static void threaded_python(void)
{
    compare("python3",
            "exec python3 -c 'import multiprocessing.pool, os, signal, time\n"
            "signal.signal(signal.SIGTERM, lambda *_: os._exit(6 + os.write(3, b\"c\")))\n"
            "pool = multiprocessing.pool.ThreadPool(8)\n"
            "os.write(3, b\"\\n\")\n"
            "time.sleep(99)'",
            "\n");
}

static void python_with_asyncio(void)
{
    compare("python3",
            "exec python3 -c 'import asyncio, os, signal\n"
            "loop = asyncio.new_event_loop()\n"
            "loop.add_signal_handler(signal.SIGTERM, loop.stop)\n"
            "loop.call_soon(os.write, 3, b\"\\n\")\n"
            "loop.run_forever()\n"
            "os.write(3, b\"c\")'",
            "\n");
}

static void node(void)
{
    compare("node",
            "exec node -e 'process.on(\"SIGTERM\", () => process.exit(6 + fs.writeSync(3, \"c\")));"
            "setTimeout(() => {}, 99000); fs.writeSync(3, \"\\n\")'",
            "\n");
}

static void perl(void)
{
    compare("perl", "exec perl -e 'open L, \">&=3\"; $SIG{TERM} = sub { syswrite L, \"c\"; exit 7 }; syswrite L, \"\\n\"; sleep 1 for 1..99'", "\n");
}

static void bash_with_job_control(void)
{
    compare("bash", "exec bash -c 'set -m; trap \"kill \\$!; wait; exit 3\" TERM; $WORKER & wait'", "\n");
}

static void parallel_make(void)
{
    /* If make reaps a child just as its own signal comes, it waits for that child again, and fails. */
    stands_for_sigterm = 2 << 8;
    compare("make", "exec make -j3 -f - <<END\nall: a b c\na b c: ; @$WORKER\nEND", "\n\n\n");
}

static void xargs(void)
{
    compare("xargs", "exec xargs -n1 -P2 $WORKER <<END\na b\nEND", "\n\n");
}

static void runuser(void)
{
    if (geteuid() != 0)
        skip("runuser needs root");
    compare("runuser", "exec runuser -m -c \"exec $WORKER\" root", "\n");
}

static void script(void)
{
    compare("script", "exec script -qec \"exec $WORKER\" /dev/null", "\n");
}

static void timeout(void)
{
    compare("timeout", "exec timeout 99 $WORKER", "\n");
}

static void tini(void)
{
    compare("tini", "exec tini -s -- $WORKER", "\n");
}

const struct test_case cases[] = {
    CASE(a_server_alone),
    CASE(a_pipeline_behind_sh),
    CASE(threaded_python),
    CASE(python_with_asyncio),
    CASE(node),
    CASE(perl),
    CASE(bash_with_job_control),
    CASE(parallel_make),
    CASE(xargs),
    CASE(runuser),
    CASE(script),
    CASE(timeout),
    CASE(tini),
    {NULL, NULL},
};
