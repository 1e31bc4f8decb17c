/* usage: jobs RACE ROUNDS HEAP-MIB OTHER-PROCESSES [apart]
 *
 * Prints, for each round, the time that pgrp takes over the time of the race's yardstick. With
 * "apart", each of the other processes leads a session. */

#define _GNU_SOURCE
#include <dirent.h>
#include <fcntl.h>
#include <pgrp/job.h>
#include <poll.h>
#include <sched.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mount.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#define CHECK(condition) ((condition) ? (void)0 : (perror(#condition), exit(1)))

static char *words[] = {"/bin/true", NULL};
char *volatile heap;
static struct timespec start;

static void start_the_clock(void)
{
    clock_gettime(CLOCK_MONOTONIC, &start);
}

static void spawn_and_reap(void)
{
    int status;
    pid_t child;

    CHECK(posix_spawnp(&child, words[0], NULL, NULL, words, environ) == 0);
    CHECK(waitpid(child, &status, 0) == child && status == 0);
}

static void spawn_to_free(void)
{
    pgrp_job *job = pgrp_job_spawn(words, NULL, NULL, NULL, 0);
    int status;

    CHECK(pgrp_job_wait(job, -1, &status) == 0 && status == 0);
    pgrp_job_free(job);
}

static void as_in_the_readme(void)
{
    pgrp_job *job = pgrp_job_spawn(words, NULL, NULL, NULL, PGRP_JOB_FOREGROUND);
    int status;

    CHECK(pgrp_job_wait(job, 60000, &status) == 0 && status == 0 && pgrp_job_end(job, 2000) == 0);
    pgrp_job_free(job);
}

static void list_the_groups(void)
{
    DIR *processes = opendir("/proc");

    for (struct dirent *entry; (entry = readdir(processes));)
        if (atoi(entry->d_name) > 0)
            getpgid(atoi(entry->d_name));
    closedir(processes);
}

/* Only the call of `end` is timed. */
static void end_a_pipeline(void)
{
    char *pipeline[] = {"sh", "-c", "sleep 600 | (echo; exec sleep 600)", NULL}, byte;
    int ready[2];
    pgrp_job *job;

    CHECK(pipe2(ready, O_CLOEXEC) == 0);
    job = pgrp_job_spawn(pipeline, NULL, NULL, (int[]){-1, ready[1], -1}, 0);
    CHECK(job && read(ready[0], &byte, 1) == 1 && close(ready[0]) == 0 && close(ready[1]) == 0);
    start_the_clock();
    CHECK(pgrp_job_end(job, 600000) == 0);
    pgrp_job_free(job);
}

enum { CROWD = 1000 };
static struct pollfd watches[CROWD];
static pid_t children[CROWD];
static pgrp_job *jobs[CROWD];

/* Starts them all on one pipe, lets them exit, and finishes each as its descriptor is ready. */
static void run_a_crowd(int (*begin)(int index, int input), void (*finish)(int index))
{
    int input[2];

    CHECK(pipe2(input, O_CLOEXEC) == 0);
    for (int index = 0; index < CROWD; index++)
        CHECK((watches[index] = (struct pollfd){begin(index, input[0]), POLLIN, 0}).fd >= 0);
    CHECK(close(input[0]) == 0 && close(input[1]) == 0);
    for (int left = CROWD; left > 0;) {
        CHECK(poll(watches, CROWD, -1) > 0);
        for (int index = 0; index < CROWD; index++)
            if (watches[index].revents)
                finish(index), watches[index].fd = -1, left--;
    }
}

static char *reader[] = {"/bin/cat", NULL};

static int begin_a_child(int index, int input)
{
    posix_spawn_file_actions_t actions;

    CHECK(posix_spawn_file_actions_init(&actions) == 0 && posix_spawn_file_actions_adddup2(&actions, input, 0) == 0);
    CHECK(posix_spawn(&children[index], reader[0], &actions, NULL, reader, environ) == 0);
    posix_spawn_file_actions_destroy(&actions);
    return (int)syscall(SYS_pidfd_open, children[index], 0);
}

static void finish_a_child(int index)
{
    CHECK(waitpid(children[index], NULL, 0) > 0 && close(watches[index].fd) == 0);
}

static int begin_a_job(int index, int input)
{
    jobs[index] = pgrp_job_spawn(reader, NULL, NULL, (int[]){input, -1, -1}, 0);
    return (int)pgrp_job_descriptor(jobs[index]);
}

static void finish_a_job(int index)
{
    CHECK(pgrp_job_wait(jobs[index], 0, NULL) == 0 && pgrp_job_end(jobs[index], 0) == 0);
    pgrp_job_free(jobs[index]);
}

static void a_crowd_of_children(void)
{
    run_a_crowd(begin_a_child, finish_a_child);
}

static void a_crowd_of_jobs(void)
{
    run_a_crowd(begin_a_job, finish_a_job);
}

/* Starts a crowd of jobs, and times only how they are ended one by one. */
static void end_a_crowd(unsigned flags, int uses_the_handle)
{
    int input[2], echo[2];
    char byte;

    for (int index = 0; index < CROWD; index++) {
        CHECK(pipe2(input, O_CLOEXEC) == 0 && pipe2(echo, O_CLOEXEC) == 0);
        CHECK((jobs[index] = pgrp_job_spawn(reader, NULL, NULL, (int[]){input[0], echo[1], -1}, flags)));
        CHECK(write(input[1], "", 1) == 1 && read(echo[0], &byte, 1) == 1);
        CHECK(close(input[0]) == 0 && close(echo[0]) == 0 && close(echo[1]) == 0);
        watches[index].fd = input[1];
    }
    start_the_clock();
    for (int index = 0; index < CROWD; index++) {
        pid_t id = pgrp_job_id(jobs[index]);

        CHECK(uses_the_handle ? pgrp_job_end(jobs[index], 600000) == 0 : !killpg(id, SIGTERM) && waitpid(id, NULL, 0) == id);
        pgrp_job_free(jobs[index]);
        CHECK(close(watches[index].fd) == 0);
    }
}

static void kill_groups(void)
{
    end_a_crowd(0, 0);
}

static void end_groups(void)
{
    end_a_crowd(0, 1);
}

static void kill_sessions(void)
{
    end_a_crowd(PGRP_JOB_SESSION, 0);
}

static void end_sessions(void)
{
    end_a_crowd(PGRP_JOB_SESSION, 1);
}

enum { MOUNTS = 5000 };
static int mount_tables[2] = {-1, -1};

/* Makes two mount namespaces: one as it is here, and one with many more mounts. */
static void make_mount_tables(void)
{
    char path[32];

    CHECK(unshare(CLONE_NEWNS) == 0 && mount("", "/", "", MS_REC | MS_PRIVATE, "") == 0);
    CHECK((mount_tables[0] = open("/proc/self/ns/mnt", O_RDONLY | O_CLOEXEC)) >= 0);
    CHECK(unshare(CLONE_NEWNS) == 0 && mount("tmpfs", "/tmp", "tmpfs", 0, "") == 0);
    for (int count = 0; count < MOUNTS; count++) {
        snprintf(path, sizeof path, "/tmp/%d", count);
        CHECK(mkdir(path, 0700) == 0 && mount("tmpfs", path, "tmpfs", 0, "") == 0);
    }
    CHECK((mount_tables[1] = open("/proc/self/ns/mnt", O_RDONLY | O_CLOEXEC)) >= 0);
}

static void end_a_pipeline_in(int table)
{
    if (mount_tables[table] == -1)
        make_mount_tables();
    CHECK(setns(mount_tables[table], CLONE_NEWNS) == 0);
    end_a_pipeline();
}

static void end_among_few_mounts(void)
{
    end_a_pipeline_in(0);
}

static void end_among_many_mounts(void)
{
    end_a_pipeline_in(1);
}

static const struct race {
    const char *name;
    /* The yardstick, and then pgrp. */
    void (*contestants[2])(void);
} races[] = {
    {"spawn", {spawn_and_reap, spawn_to_free}},
    {"readme", {spawn_and_reap, as_in_the_readme}},
    {"end", {list_the_groups, end_a_pipeline}},
    {"crowd", {a_crowd_of_children, a_crowd_of_jobs}},
    {"groups", {kill_groups, end_groups}},
    {"sessions", {kill_sessions, end_sessions}},
    {"mounts", {end_among_few_mounts, end_among_many_mounts}},
    {NULL, {NULL, NULL}},
};

static double seconds_for(void (*contestant)(void))
{
    struct timespec end;

    start_the_clock();
    contestant();
    clock_gettime(CLOCK_MONOTONIC, &end);
    return (double)(end.tv_sec - start.tv_sec) + (double)(end.tv_nsec - start.tv_nsec) / 1e9;
}

/* They last until the descriptor that this returns is closed. */
static int start_other_processes(int count, int apart)
{
    int life[2];
    char byte;

    CHECK(pipe2(life, O_CLOEXEC) == 0);
    while (count--) {
        pid_t child = fork();

        CHECK(child >= 0);
        if (child == 0)
            _exit((apart && setsid() < 0) || close(life[1]) || read(life[0], &byte, 1));
    }
    return life[1];
}

int main(int argc, char **argv)
{
    const struct race *race = races;
    struct rlimit descriptors;
    size_t size;
    int life;

    CHECK(argc >= 5 && getrlimit(RLIMIT_NOFILE, &descriptors) == 0);
    descriptors.rlim_cur = descriptors.rlim_max;
    CHECK(setrlimit(RLIMIT_NOFILE, &descriptors) == 0);
    while (strcmp(race->name, argv[1]) != 0)
        CHECK((++race)->name);
    life = start_other_processes(atoi(argv[4]), argc > 5);
    size = (size_t)atoi(argv[3]) << 20;
    heap = memset(malloc(size + 1), 1, size);

    for (int round = 0; round < atoi(argv[2]); round++) {
        double times[2];

        times[round % 2] = seconds_for(race->contestants[round % 2]);
        times[!(round % 2)] = seconds_for(race->contestants[!(round % 2)]);
        printf("%f\n", times[1] / times[0]);
    }
    for (close(life); wait(NULL) > 0;)
        continue;
    return 0;
}
