/* The C ABI where there is no job control. ISO C only, for Windows and WASI. */

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include <pgrp.h>
#include <pgrp/job.h>

/* This file is compiled for each target that has a C compiler here. */
_Static_assert(sizeof(pgrp_pid_t) == 4, "an ID has 32 bits");

static int failures;

#define CHECK(condition) ((condition) || (failures++, printf("failed: %s\n", #condition)))
#define ABSENT(call) (errno = 0, (void)CHECK((call) == -1 && errno == ENOSYS))

int main(void)
{
    ABSENT(pgrp_setpgid(0, 0));
    ABSENT(pgrp_getpgid(0));
    ABSENT(pgrp_getpgrp());
    ABSENT(pgrp_setsid());
    ABSENT(pgrp_getsid(0));
    ABSENT(pgrp_tcgetpgrp(0));
    ABSENT(pgrp_tcsetpgrp(-1, 0));
    ABSENT(pgrp_killpg(0, 0));
    ABSENT(pgrp_killpg(1, 0));
    ABSENT(pgrp_killpg(-1, 0));
    ABSENT(pgrp_sysv_setpgrp());
    ABSENT(pgrp_posix_setpgrp());
    ABSENT(pgrp_svr4_setpgrp());
    ABSENT(pgrp_bsd_setpgrp(0, 0));
    ABSENT(pgrp_bsd_getpgrp(0));
    ABSENT(pgrp_bsd42_setpgrp(0, 0));
    ABSENT(pgrp_bsd42_setpgrp(5, 0));
    ABSENT(pgrp_vms_setpgid(0, 0));
    ABSENT(pgrp_ensure_group(0, 0));
    ABSENT(pgrp_ensure_session());
    ABSENT(pgrp_lenient_setpgrp());
    ABSENT(pgrp_lenient_setpgid(0, 0));
    ABSENT(pgrp_set_foreground(-1, 0));

#if defined _WIN32 && !defined WITHOUT_JOBS
    /* Windows has jobs, though it has no process groups. */
    (void)CHECK(!pgrp_job_spawn(NULL, NULL, NULL, NULL, 0) && errno == EINVAL);
#else
    ABSENT(pgrp_job_spawn(NULL, NULL, NULL, NULL, 0) ? 0 : -1);
    ABSENT(pgrp_job_adopt(1) ? 0 : -1);
    ABSENT(pgrp_job_id(NULL));
    ABSENT(pgrp_job_signal(NULL, 0));
    ABSENT(pgrp_job_is_running(NULL));
    ABSENT(pgrp_job_wait(NULL, 0, NULL));
    ABSENT(pgrp_job_end(NULL, 0));
    ABSENT(pgrp_job_descriptor(NULL));
    ABSENT(pgrp_job_ask_to_end(NULL, 0));
    ABSENT(pgrp_job_signal_leader(NULL, 0));
    ABSENT(pgrp_job_processes(NULL, NULL, 0));
#endif
    pgrp_job_free(NULL);

    (void)CHECK(pgrp_has_job_control() == 0);
    (void)CHECK(strcmp(pgrp_version(), EXPECTED_VERSION) == 0);
    (void)CHECK(strstr(pgrp_explain_setpgid(0, 0, ENOSYS), "no job control") != NULL);
    return failures != 0;
}
