/* Waiting and signals, through the layer. */

#include "../../../c-tests/harness.h"

#include <setjmp.h>
#include <sys/resource.h>
#include <sys/time.h>

static volatile int rings, held, alternate;
static int ends[2];
static char stack[1 << 17];
static jmp_buf place;

static int is_blocked(int signal)
{
    sigset_t set;

    CHECK(sigprocmask(SIG_BLOCK, NULL, &set) == 0);
    return sigismember(&set, signal);
}

static void ring(int signal)
{
    char here;

    rings++;
    held = is_blocked(signal) + 2 * is_blocked(SIGUSR2);
    alternate = (unsigned long)&here - (unsigned long)stack < sizeof stack;
}

static void jump(int signal)
{
    longjmp(place, signal);
}

/* The third ring gives a restarted read something to return. */
static void feed(int signal)
{
    if (++rings == 3 && write(ends[1], &signal, 1) != 1)
        _exit(1);
}

static void a_union_holds_each_kind_of_status(void)
{
    union wait how;
    struct rusage usage;
    pid_t child = new_zombie();
    int word;

    GIVES(wait3(&how, 0, &usage), child);
    CHECK(WIFEXITED(how) && !WIFSIGNALED(how) && !WIFSTOPPED(how) && WEXITSTATUS(how) == 7);
    CHECK(how.w_retcode == 7 && how.w_termsig == 0 && !how.w_coredump && how.w_status == 7 << 8);

    child = new_puppet().pid;
    CHECK(kill(child, SIGSTOP) == 0);
    GIVES(wait4(child, &how, WUNTRACED, NULL), child);
    CHECK(how.w_stopval == WSTOPPED && WSTOPPED == 0177 && how.w_stopsig == SIGSTOP);
    CHECK(WIFSTOPPED(how) && WSTOPSIG(how) == SIGSTOP && !WIFSIGNALED(how) && !WIFEXITED(how));
    CHECK(kill(child, SIGKILL) == 0);
    GIVES(wait(&how), child);
    CHECK(WIFSIGNALED(how) && how.w_termsig == SIGKILL && WTERMSIG(how.w_status + 0) == SIGKILL);
    how.w_coredump = 1;
    CHECK(WCOREDUMP(how) && how.w_status == (0x80 | SIGKILL) && sizeof how == sizeof word);

    child = new_zombie();
    GIVES(wait(&word), child);
    CHECK(WIFEXITED(word) && WEXITSTATUS(word) == 7);
    FAILS(wait(0), ECHILD);
}

static void masks_leave_the_higher_signals_alone(void)
{
    int all = 0x7fffffff & ~(sigmask(SIGKILL) | sigmask(SIGSTOP) | sigmask(SIGCONT));
    sigset_t high;

    sigemptyset(&high);
    sigaddset(&high, SIGRTMIN + 2);
    CHECK(sigprocmask(SIG_SETMASK, &high, NULL) == 0);
    GIVES(sigblock(sigmask(SIGUSR1)), 0);
    CHECK(is_blocked(SIGUSR1) && !is_blocked(SIGUSR2));
    GIVES(sigblock(-1), sigmask(SIGUSR1));
    CHECK(!is_blocked(SIGCONT) && !is_blocked(SIGRTMIN + 3));
    GIVES(sigsetmask(sigmask(SIGUSR2)), all);
    CHECK(!is_blocked(SIGUSR1) && is_blocked(SIGUSR2) && is_blocked(SIGRTMIN + 2));

    /* If sigpause let the higher one in, it would end us. */
    CHECK(signal(SIGUSR2, ring) == SIG_DFL && raise(SIGUSR2) == 0 && raise(SIGRTMIN + 2) == 0);
    CHECK(rings == 0);
    FAILS(sigpause(0), EINTR);
    CHECK(rings == 1 && is_blocked(SIGUSR2));
}

static void a_vector_has_a_mask_and_flags(void)
{
    struct sigvec vector = {ring, sigmask(SIGUSR2), SV_ONSTACK}, old;
    stack_t room = {.ss_sp = stack, .ss_size = sizeof stack};

    CHECK(sigaltstack(&room, NULL) == 0);
    GIVES(sigvec(SIGUSR1, &vector, &old), 0);
    CHECK(old.sv_handler == SIG_DFL && old.sv_flags == 0);
    CHECK(signal(SIGUSR1, ring) == ring && raise(SIGUSR1) == 0 && raise(SIGUSR1) == 0);
    CHECK(rings == 2 && held == 3 && alternate);

    vector.sv_mask = 0, vector.sv_flags = SV_RESETHAND;
    GIVES(sigvec(SIGUSR1, &vector, &vector), 0);
    CHECK(vector.sv_mask == sigmask(SIGUSR2) && vector.sv_flags == SV_ONSTACK);
    CHECK(raise(SIGUSR1) == 0 && !alternate && signal(SIGUSR1, SIG_DFL) == SIG_DFL);

    FAILS(sigvec(SIGKILL, NULL, &old), EINVAL);
    FAILS(sigvec(0, &vector, NULL), EINVAL);
    CHECK(signal(SIGCONT, SIG_IGN) == BADSIG && errno == EINVAL);
}

static int read_under_alarms(void)
{
    struct itimerval often = {{0, 20000}, {0, 20000}}, limit;
    int result, error;
    char byte;

    rings = 0;
    CHECK(pipe(ends) == 0 && setitimer(ITIMER_REAL, &often, &limit) == 0);
    result = (int)read(ends[0], &byte, 1), error = errno;
    CHECK(setitimer(ITIMER_REAL, &limit, NULL) == 0);
    errno = error;
    return result;
}

/* It gives the read nothing, however late that starts. */
static void starve(int signal)
{
    (void)signal;
}

static void calls_restart_unless_told_not_to(void)
{
    struct sigvec vector = {starve, 0, SV_INTERRUPT};

    CHECK(signal(SIGALRM, feed) != BADSIG && read_under_alarms() == 1);
    CHECK(sigvec(SIGALRM, &vector, NULL) == 0);
    FAILS(read_under_alarms(), EINTR);
    CHECK(siginterrupt(SIGALRM, 0) == 0 && signal(SIGALRM, feed) && read_under_alarms() == 1);
    CHECK(signal(SIGALRM, SIG_IGN) && siginterrupt(SIGALRM, 1) == 0 && signal(SIGALRM, starve));
    FAILS(read_under_alarms(), EINTR);
}

static void ignoring_sigchld_leaves_the_children(void)
{
    pid_t child;

    CHECK(signal(SIGCHLD, SIG_IGN) == SIG_DFL);
    if ((child = spawn()) == 0)
        _exit(0);
    GIVES(wait(0), child);
    CHECK(signal(SIGCHLD, SIG_DFL) == SIG_IGN && signal(SIGCHLD, SIG_DFL) == SIG_DFL);
}

static void a_jump_out_of_a_handler_unblocks_its_signal(void)
{
    signal(SIGUSR1, jump);
    if (setjmp(place) == 0)
        CHECK(raise(SIGUSR1) != 0);
    CHECK(!is_blocked(SIGUSR1));
}

const struct test_case cases[] = {
    CASE(a_union_holds_each_kind_of_status),
    CASE(masks_leave_the_higher_signals_alone),
    CASE(a_vector_has_a_mask_and_flags),
    CASE(calls_restart_unless_told_not_to),
    CASE(ignoring_sigchld_leaves_the_children),
    CASE(a_jump_out_of_a_handler_unblocks_its_signal),
    {NULL, NULL},
};
