/* Jobs that misbehave at random, on any Unix. PGRP_TEST_SEED and PGRP_TEST_ROUNDS vary it.
 * linux/jobs.c adds reused IDs and system calls that fail. */

#include "misbehaving.h"

#ifdef EMULATED
enum { JOBS_IN_A_ROUND = 5 };
#else
enum { JOBS_IN_A_ROUND = 25 };
#endif

static void no_member_survives_and_no_bystander_is_touched(void)
{
    struct puppet near = new_puppet(), apart = new_leader();
    int descriptors = count_descriptors();

    needs_a_listing();
    srand((unsigned)setting("PGRP_TEST_SEED", 1980));
    for (int count = 0; count < JOBS_IN_A_ROUND * setting("PGRP_TEST_ROUNDS", 4); count++) {
        int leader_exits = rand() % 3 == 0;
        pgrp_job *job = start_misbehaving(leader_exits);
        pid_t leader = pgrp_job_id(job);

        alarm(TIME_LIMIT);
        if (leader_exits)
            GIVES(pgrp_job_wait(job, -1, NULL), 0);
        GIVES(pgrp_job_is_running(job), 1);
        GIVES(pgrp_job_end(job, rand() % 3), 0);
        CHECK(!has_survivor());
        GIVES(pgrp_job_is_running(job), 0);
        GIVES(pgrp_job_wait(job, 0, NULL), 0);
        pgrp_job_free(job);
        FAILS(waitpid(leader, NULL, WNOHANG), ECHILD);
        CHECK(close(input) == 0 && close(output) == 0);
    }
    CHECK(count_descriptors() == descriptors);
    CHECK(ask(near, do_nothing, 0, 0) == 0 && ask(apart, do_nothing, 0, 0) == 0);
}

const struct test_case cases[] = {CASE(no_member_survives_and_no_bystander_is_touched), {NULL, NULL}};
