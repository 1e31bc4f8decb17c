/* A job that misbehaves at random: a tree of processes that ignore SIGTERM, leave their group or
 * their session, and stop. The stress tests start it. */

#include "job-support.h"

enum { IGNORES_TERM = 1, NEW_GROUP = 2, NEW_SESSION = 4, STOPS = 8, HAS_CHILDREN = 16, HABITS = 32 };
enum { MOST_PROCESSES = 8 };

/* Each process writes its ID when it is ready, and keeps its output open. The leader is the last. */
static void misbehave(int depth, int leader_exits)
{
    int habits = rand() % HABITS;
    pid_t self = getpid();

    if (habits & IGNORES_TERM)
        signal(SIGTERM, SIG_IGN);
    /* With the leader gone, one that had left the group could not be traced. */
    if (depth > 0 && !leader_exits && (habits & (NEW_GROUP | NEW_SESSION)))
        CHECK(habits & NEW_SESSION ? setsid() > 0 : setpgid(0, 0) == 0);
    for (int count = depth < 2 && (habits & HAS_CHILDREN) ? 2 : depth == 0; count > 0; count--) {
        int ready[2], seed = rand();
        char byte;

        new_pipe(ready);
        if (spawn() == 0) {
            dup2(ready[1], 0);
            srand((unsigned)seed);
            misbehave(depth + 1, leader_exits);
            stay();
        }
        CHECK(read(ready[0], &byte, 1) == 1);
    }
    CHECK(write(1, &self, sizeof self) == sizeof self && (depth == 0 || write(0, "", 1) == 1));
    if (depth == 0 && leader_exits)
        _exit(0);
    /* With its leader gone, a group that has a stopped member is hung up. */
    if ((habits & STOPS) && !leader_exits)
        raise(SIGSTOP);
}

/* The role is a seed, which is odd if the leader is to exit. */
__attribute__((constructor)) static void play_the_role(void)
{
    int seed = setting("JOB_ROLE", -1);

    if (seed >= 0) {
        srand((unsigned)seed);
        misbehave(0, seed % 2);
        stay();
    }
}

static pid_t processes[MOST_PROCESSES];
static int process_count;

/* Returns once all of the job is ready, and has its IDs in `processes`. */
static pgrp_job *start_misbehaving(int leader_exits)
{
    char role[32];
    pgrp_job *job;

    snprintf(role, sizeof role, "%d", rand() % 1000000 * 2 + leader_exits);
    job = start_self(role, rand() % 4 ? 0 : PGRP_JOB_SESSION);
    for (process_count = 0; process_count == 0 || processes[process_count - 1] != pgrp_job_id(job); process_count++)
        CHECK(process_count < MOST_PROCESSES && read(output, &processes[process_count], sizeof(pid_t)) == sizeof(pid_t));
    return job;
}
