/* <pgrp/job.h>, on any Unix. job-truths.c has the unlucky callers. */

#include "job-support.h"

#include <pthread.h>
#include <termios.h>

static void the_group_exists_at_once_and_the_status_is_kept(void)
{
    pgrp_job *job = start("read word; exit 3", 0), *apart;
    pid_t id = pgrp_job_id(job);
    int first_input = input;

    CHECK(getpgid(id) == id && getsid(id) == getsid(0));
    FAILS(pgrp_job_wait(job, 0, NULL), ETIMEDOUT);
    FAILS(pgrp_job_wait(job, 20, NULL), ETIMEDOUT);
    GIVES(pgrp_job_is_running(job), 1);
    FAILS(pgrp_job_signal(job, -1), EINVAL);

    apart = start("read word", PGRP_JOB_SESSION);
    CHECK(getsid(pgrp_job_id(apart)) == pgrp_job_id(apart));
    GIVES(pgrp_job_signal(apart, SIGKILL), 0);
    CHECK(fatal_signal(status_from(apart)) == SIGKILL);

    CHECK(close(first_input) == 0 && exit_code(status_from(job)) == 3 && exit_code(status_from(job)) == 3);
    pgrp_job_free(job), pgrp_job_free(apart), pgrp_job_free(NULL);
    CHECK(!has_child());
}

static void it_gets_what_it_is_given_and_nothing_else(void)
{
    char *words[] = {"sh", "-c", "echo $A $PWD >&2; kill -USR1 $$", NULL};
    int ends[2], first_free;
    sigset_t all;
    pgrp_job *job;

    /* 1 and 2 change places. */
    new_pipe(ends);
    CHECK(dup2(1, 99) == 99 && dup2(ends[1], 1) == 1);
    for (first_free = 99; fcntl(first_free - 1, F_GETFD) == -1;)
        first_free--;
    signal(SIGUSR1, SIG_IGN), sigfillset(&all), sigdelset(&all, SIGALRM), sigprocmask(SIG_BLOCK, &all, NULL);
    job = pgrp_job_spawn(words, (char *[]){"A=b", NULL}, "/", (int[]){-1, 2, 1}, 0);
    CHECK(dup2(99, 1) == 1 && job);
    output = ends[0];
    hear("b /\n");
    CHECK(fatal_signal(status_from(job)) == SIGUSR1);
    for (int fd = first_free; fd < 99; fd++)
        CHECK(fcntl(fd, F_GETFD) != 0);
    pgrp_job_free(job);
    for (int fd = first_free; fd < 99; fd++)
        FAILS(fcntl(fd, F_GETFD), EBADF);
}

static void bad_input_leaves_no_child(void)
{
    char *words[] = {"true", NULL};
    int first_free = dup(0);

    close(first_free);
    REFUSES(pgrp_job_spawn(NULL, NULL, NULL, NULL, 0), EINVAL);
    REFUSES(pgrp_job_spawn(words + 1, NULL, NULL, NULL, 0), EINVAL);
    REFUSES(pgrp_job_spawn(words, NULL, NULL, NULL, 16), EINVAL);
    REFUSES(pgrp_job_spawn(words, NULL, NULL, NULL, PGRP_JOB_SESSION | PGRP_JOB_FOREGROUND), EINVAL);
    REFUSES(pgrp_job_spawn(words, NULL, NULL, (int[]){first_free, -1, -1}, 0), EBADF);
    REFUSES(pgrp_job_spawn(words, NULL, NULL, (int[]){-1, -2, -1}, 0), EBADF);
    REFUSES(pgrp_job_spawn(words, NULL, "/no/such/directory", NULL, 0), ENOENT);
    REFUSES(pgrp_job_spawn((char *[]){"no-such-command", NULL}, NULL, NULL, NULL, 0), ENOENT);
    REFUSES(pgrp_job_spawn((char *[]){"", NULL}, NULL, NULL, NULL, 0), ENOENT);
    REFUSES(pgrp_job_spawn((char *[]){"/dev/null", NULL}, NULL, NULL, NULL, 0), EACCES);
    CHECK(!has_child());

    REFUSES(pgrp_job_adopt(getpgrp()), EINVAL);
    REFUSES(pgrp_job_adopt(1), EINVAL);
    REFUSES(pgrp_job_adopt(-5), EINVAL);
    REFUSES(pgrp_job_adopt(dead_pid()), ESRCH);
    REFUSES(pgrp_job_adopt(new_puppet().pid), ESRCH);
    FAILS(pgrp_job_signal(NULL, 0), EINVAL);
}

static void end_asks_first_and_then_insists(void)
{
    pgrp_job *polite = start("trap 'exit 7' TERM; echo; kill -STOP $$; read word", 0), *deaf;
    siginfo_t stop;

    hear("\n");
    CHECK(waitid(P_PID, (id_t)pgrp_job_id(polite), &stop, WSTOPPED | WNOWAIT) == 0);
    FAILS(pgrp_job_end(polite, -1), EINVAL);
    /* That grace would outlast the time limit. */
    GIVES(pgrp_job_end(polite, INT_MAX), 0);
    CHECK(exit_code(status_from(polite)) == 7);

    deaf = start("trap '' TERM; cat | (echo; cat)", 0);
    hear("\n");
    GIVES(pgrp_job_end(deaf, 30), 0);
    CHECK(!has_survivor() && fatal_signal(status_from(deaf)) == SIGKILL);
}

static void *end_it(void *job)
{
    CHECK(pgrp_job_end(job, 10000) == 0);
    return NULL;
}

static void one_thread_ends_it_while_another_waits(void)
{
    pgrp_job *job = start("read word", 0);
    pthread_t thread;

    CHECK(pthread_create(&thread, NULL, end_it, job) == 0);
    CHECK(fatal_signal(status_from(job)) == SIGTERM && pthread_join(thread, NULL) == 0);
}

static void an_adopted_leader_is_left_for_its_runtime(void)
{
    pid_t leader = new_leader().pid;
    pgrp_job *job = pgrp_job_adopt(leader);

    CHECK(job && pgrp_job_id(job) == leader);
    GIVES(pgrp_job_end(job, 10000), 0);
    CHECK(fatal_signal(status_from(job)) == SIGTERM);
    pgrp_job_free(job);
    CHECK(fatal_signal(status_of(leader)) == SIGTERM);
}

static void it_works_with_sigchld_ignored(void)
{
    pgrp_job *job;
    int status = -1;

    signal(SIGCHLD, SIG_IGN);
    REFUSES(pgrp_job_spawn((char *[]){"no-such-command", NULL}, NULL, NULL, NULL, 0), ENOENT);
    job = start("read word; exit 3", 0);
    GIVES(pgrp_job_is_running(job), 1);
    close(input);
    CHECK(pgrp_job_wait(job, -1, &status) == 0 ? WEXITSTATUS(status) == 3 : errno == ECHILD);
    GIVES(pgrp_job_is_running(job), 0);
    FAILS(pgrp_job_signal(job, 0), ESRCH);
    GIVES(pgrp_job_end(job, 0), 0);
}

static int tty;

static int echoes(void)
{
    struct termios modes;

    return CHECK(tcgetattr(tty, &modes) == 0), (modes.c_lflag & ECHO) != 0;
}

static void from_the_background(void)
{
    pid_t holder = tcgetpgrp(tty);
    pgrp_job *job;

    CHECK(setpgid(0, 0) == 0);
    job = start("read word", PGRP_JOB_FOREGROUND);
    CHECK(tcgetpgrp(tty) == holder && pgrp_job_end(job, 0) == 0 && tcgetpgrp(tty) == holder);
}

static void a_foreground_job_borrows_the_terminal(void)
{
    pgrp_job *job = start("exit 0", PGRP_JOB_FOREGROUND);

    CHECK(status_from(job) == 0);
    tty = log_in(new_terminal());
    job = start("stty -echo </dev/tty; echo; read word", PGRP_JOB_FOREGROUND);
    CHECK(tcgetpgrp(tty) == pgrp_job_id(job));
    hear("\n");
    CHECK(!echoes() && pgrp_job_signal(job, SIGKILL) == 0 && status_from(job));
    CHECK(tcgetpgrp(tty) == getpgrp() && echoes());

    REFUSES(pgrp_job_spawn((char *[]){"no-such-command", NULL}, NULL, NULL, NULL, PGRP_JOB_FOREGROUND), ENOENT);
    CHECK(tcgetpgrp(tty) == getpgrp());
    in_child(from_the_background);
}

static void the_caller_stops_and_goes_on_with_its_job(void)
{
    char *script = "exec </dev/tty; stty -echo; kill -TSTP $$; stty -a | grep -qw -e -echo";
    pid_t launcher;

    tty = log_in(new_terminal());
    if ((launcher = spawn()) == 0) {
        CHECK(setpgid(0, 0) == 0 && pgrp_set_foreground(tty, getpid()) == 0);
        _exit(status_from(start(script, PGRP_JOB_FOREGROUND)) != 0);
    }
    CHECK(is_stopped(status_of(launcher)) && tcgetpgrp(tty) == launcher && echoes());
    CHECK(kill(launcher, SIGCONT) == 0 && status_of(launcher) == 0 && echoes());
}

static void *run_a_job_that_stops(void *unused)
{
    _exit(status_from(start("kill -TSTP $$", PGRP_JOB_FOREGROUND)) != 0);
    return unused;
}

static void a_threaded_caller_needs_one_fg_for_one_control_z(void)
{
    pid_t launcher;
    pthread_t thread;
    int status;

    tty = log_in(new_terminal());
    if ((launcher = spawn()) == 0) {
        CHECK(setpgid(0, 0) == 0 && pgrp_set_foreground(tty, getpid()) == 0);
        CHECK(pthread_create(&thread, NULL, run_a_job_that_stops, NULL) == 0);
        stay();
    }
    CHECK(is_stopped(status_of(launcher)) && kill(launcher, SIGCONT) == 0);
    status = status_of(launcher);
    if (is_stopped(status))
        kill(launcher, SIGKILL);
    CHECK(status == 0);
}

const struct test_case cases[] = {
    CASE(the_group_exists_at_once_and_the_status_is_kept),
    CASE(it_gets_what_it_is_given_and_nothing_else),
    CASE(bad_input_leaves_no_child),
    CASE(end_asks_first_and_then_insists),
    CASE(one_thread_ends_it_while_another_waits),
    CASE(an_adopted_leader_is_left_for_its_runtime),
    CASE(it_works_with_sigchld_ignored),
    CASE(a_foreground_job_borrows_the_terminal),
    CASE(the_caller_stops_and_goes_on_with_its_job),
    CASE(a_threaded_caller_needs_one_fg_for_one_control_z),
    {NULL, NULL},
};
