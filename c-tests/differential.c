/* Plays each random history twice, through pgrp and through the host's libc, and
 * compares every result and errno. Processes are known by their order of birth.
 *
 * PGRP_TEST_OPERATIONS and PGRP_TEST_SEED choose how many, and which. */

#include "harness.h"

#include <stdint.h>

enum { PROCESSES = 10, STEPS = 125, DIRECTOR = -1 };

#define BOTH(name, ours, hosts)                                              \
    static int our_##name(int a, int b) { return (void)a, (void)b, (ours); } \
    static int host_##name(int a, int b) { return (void)a, (void)b, (hosts); }
BOTH(setpgid, pgrp_setpgid(a, b), setpgid(a, b))
BOTH(bsd_setpgrp, pgrp_bsd_setpgrp(a, b), setpgid(a, b))
#ifdef __linux__
BOTH(sysv_setpgrp, pgrp_sysv_setpgrp(), setpgrp())
#else /* Elsewhere the host's own has another meaning. */
BOTH(sysv_setpgrp, pgrp_sysv_setpgrp(), setpgid(0, 0))
#endif
BOTH(setsid, pgrp_setsid(), setsid())
BOTH(getpgid, pgrp_getpgid(a), getpgid(a))
BOTH(bsd_getpgrp, pgrp_bsd_getpgrp(a), getpgid(a))
BOTH(getpgrp, pgrp_getpgrp(), getpgrp())
BOTH(getsid, pgrp_getsid(a), getsid(a))

/* The host's answer, but for the documented differences. */
static int probe_group(pid_t group)
{
    if (group == 1)
        return errno = EPERM, -1;
#if defined ANY_BSD || defined XNU
    /* Their killpg would negate it, and so signal one process. */
    if (group < 0)
        return errno = EINVAL, -1;
#endif
    return killpg(group, 0);
}
BOTH(killpg, pgrp_killpg(a, 0), probe_group(a))

#define CALL(name) {#name, {our_##name, host_##name}}
static const struct {
    const char *name;
    action through[2];
} calls[] = {
    CALL(setpgid), CALL(setpgid),     CALL(setpgid), CALL(bsd_setpgrp), CALL(bsd_setpgrp),
    CALL(getpgid), CALL(bsd_getpgrp), CALL(getpgrp), CALL(getsid),      CALL(killpg),
    CALL(setsid),  CALL(sysv_setpgrp),
};

static struct process {
    struct puppet puppet;
    int inner[2];
    int parent, children;
    enum { SERVING, EXECED, ZOMBIE, REAPED } state;
} world[PROCESSES];
static int born;

struct outcome {
    const char *name;
    int value, error;
};

static uint64_t random_state;

static int below(int limit)
{
    random_state = random_state * 6364136223846793005u + 1442695040888963407u;
    return (int)((random_state >> 33) % (unsigned)limit);
}

static int do_fork(int index, int unused)
{
    pid_t pid = spawn();

    (void)unused;
    if (pid == 0) {
        for (int i = 0; i < PROCESSES; i++)
            close(world[i].puppet.requests);
        serve(world[index].inner[0], world[index].inner[1]);
    }
    return pid;
}

static int do_wait(int pid, int flags)
{
    siginfo_t info;

    return waitid(P_PID, (id_t)pid, &info, WEXITED | flags);
}

static int do_echoing_exec(int replies, int unused)
{
    CHECK(dup2(replies, 1) == 1);
    return do_exec(unused, unused);
}

static int as(int index, action function, int first, int second)
{
    return index == DIRECTOR ? function(first, second)
                             : ask(world[index].puppet, function, first, second);
}

static void give_birth(int parent)
{
    struct process *child = &world[born];

    child->puppet.pid = as(parent, do_fork, born++, 0);
    child->parent = parent;
    if (parent != DIRECTOR)
        world[parent].children++;
}

static void replace_image(struct process *process)
{
    char byte = 0;

    /* Others hold its pipes open, so the sign of the exec is that `cat` echoes a byte. */
    tell(process->puppet, do_echoing_exec, process->inner[1], 0);
    CHECK(write(process->puppet.requests, &byte, 1) == 1);
    CHECK(read(process->puppet.replies, &byte, 1) == 1);
    process->state = EXECED;
}

static void end(struct process *process, int reap)
{
    CHECK(kill(process->puppet.pid, SIGKILL) == 0);
    CHECK(as(process->parent, do_wait, process->puppet.pid, reap ? 0 : WNOWAIT) == 0);
    process->state = reap ? REAPED : ZOMBIE;
    if (reap && process->parent != DIRECTOR)
        world[process->parent].children--;
}

/* Any process of this history, living or dead, or an edge value. */
static int any_id(void)
{
    static const int edges[] = {0, 0, 0, 1, -1, INT_MIN, INT_MAX};

    return below(10) < 3 ? edges[below(7)] : world[below(born)].puppet.pid;
}

/* An ID in a form that is the same in both playings. */
static int by_birth(int id)
{
    for (int i = 0; i < born; i++)
        if (world[i].puppet.pid == id)
            return -100 - i;
    return id;
}

static struct outcome make_a_call(int side)
{
    for (;;) {
        int actor = below(born), dice = below(100);
        struct process *process = &world[actor];
        /* A parent stays to reap, so that no zombie's end is left to chance. */
        int may_leave = actor > 0 && process->children == 0 && process->state != REAPED;

        if (dice < 2 && may_leave) {
            end(process, process->state == ZOMBIE || below(3) == 0);
        } else if (process->state != SERVING) {
            continue;
        } else if (dice < 3 && may_leave) {
            replace_image(process);
        } else if (dice < 15 && born < PROCESSES) {
            give_birth(actor);
        } else {
            /* The last two make leaders, and a world of leaders is dull. */
            int which = below(below(4) ? 10 : 12), first = any_id(), second = any_id();
            int value = as(actor, calls[which].through[side], first, second);

            return (struct outcome){calls[which].name, by_birth(value), errno};
        }
    }
}

static void play(uint64_t seed, int side, struct outcome outcomes[STEPS])
{
    random_state = seed;
    for (int i = 0; i < PROCESSES; i++) {
        int requests[2], replies[2];

        new_pipe(requests);
        new_pipe(replies);
        world[i] = (struct process){.puppet = {0, requests[1], replies[0]},
                                    .inner = {requests[0], replies[1]}};
    }
    born = 0;
    give_birth(DIRECTOR);
    for (int step = 0; step < STEPS; step++)
        outcomes[step] = make_a_call(side);

    for (int i = PROCESSES; i-- > 0;) {
        if (i < born && world[i].state != REAPED)
            end(&world[i], 1);
        close(world[i].puppet.requests), close(world[i].puppet.replies);
        close(world[i].inner[0]), close(world[i].inner[1]);
    }
}

static unsigned long setting(const char *name, unsigned long otherwise)
{
    const char *text = getenv(name);
    char *end;
    unsigned long value = text ? strtoul(text, &end, 10) : otherwise;

    if (text && (*text < '0' || *text > '9' || *end))
        fail(name, 0, "must be a whole number");
    return value;
}

static void pgrp_and_the_host_agree(void)
{
    unsigned long wanted = setting("PGRP_TEST_OPERATIONS", 10000), done = 0;
    unsigned long seed = setting("PGRP_TEST_SEED", 1);
    int eacces = 0, einval = 0, eperm = 0, esrch = 0, successes = 0;

    for (; done < wanted; done += STEPS, seed++) {
        struct outcome ours[STEPS], hosts[STEPS];

        alarm(TIME_LIMIT);
        play(seed, 0, ours);
        play(seed, 1, hosts);
        for (int i = 0; i < STEPS; i++) {
            if (ours[i].value != hosts[i].value || ours[i].error != hosts[i].error) {
                dprintf(1, "PGRP_TEST_SEED=%lu, step %d: %s gave %d (errno %d); the host %d (%d)\n",
                        seed, i, ours[i].name, ours[i].value, ours[i].error, hosts[i].value,
                        hosts[i].error);
                _exit(1);
            }
            eacces += ours[i].error == EACCES, einval += ours[i].error == EINVAL;
            eperm += ours[i].error == EPERM, esrch += ours[i].error == ESRCH;
            successes += ours[i].error == UNTOUCHED;
        }
    }
    dprintf(1, "%lu calls: %d succeeded, %d EACCES, %d EINVAL, %d EPERM, %d ESRCH\n", done,
            successes, eacces, einval, eperm, esrch);
    CHECK(done < 10000 || (successes && eacces && einval && eperm && esrch));
}

const struct test_case cases[] = {CASE(pgrp_and_the_host_agree), {NULL, NULL}};
