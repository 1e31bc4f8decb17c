/* <pgrp/job.h> where Windows differs. ../job-contract.c has the rest. */

#include "job-support.h"

#include <direct.h>
#include <shellapi.h>

static void print_wide(const wchar_t *text)
{
    char bytes[512];

    CHECK(WideCharToMultiByte(CP_UTF8, 0, text, -1, bytes, sizeof bytes, NULL, NULL));
    printf("[%s]", bytes);
}

static BOOL WINAPI exit_with_7(DWORD event)
{
    ExitProcess(event == CTRL_BREAK_EVENT ? 7 : 1);
}

__attribute__((constructor)) static void play_the_role(void)
{
    const char *role = getenv("JOB_ROLE");
    wchar_t **words, text[MAX_PATH];
    int count;
    char byte;

    if (!role)
        return;
    if (strcmp(role, "arguments") == 0) {
        words = CommandLineToArgvW(GetCommandLineW(), &count);
        for (int at = 1; at < count; at++)
            print_wide(words[at]);
    } else if (strcmp(role, "surroundings") == 0) {
        print_wide(GetEnvironmentVariableW(L"WORD", text, MAX_PATH) ? text : L"none");
        print_wide(GetEnvironmentVariableW(L"UNWANTED", text, MAX_PATH) ? text : L"none");
        print_wide(GetFileAttributesA("marker") != INVALID_FILE_ATTRIBUTES ? L"inside" : L"outside");
    } else if (strcmp(role, "waits") == 0) {
        CHECK(SetConsoleCtrlHandler(exit_with_7, TRUE) && write(1, "\n", 1) == 1 && read(0, &byte, 1) == 0);
    } else if (strcmp(role, "leaves the console") == 0) {
        CHECK(FreeConsole() && write(1, "\n", 1) == 1 && read(0, &byte, 1) == 0);
    } else if (strcmp(role, "sleeps") == 0) {
        Sleep(TIME_LIMIT_MS);
    } else if (strcmp(role, "orphans") == 0) {
        go_on_in_a_child("sleeps");
    }
    exit(atoi(role));
}

/* Makes a new directory the current one. */
static void enter_a_scratch_directory(void)
{
    char parent[MAX_PATH], path[MAX_PATH];

    CHECK(GetTempPathA(sizeof parent, parent) && GetTempFileNameA(parent, "job", 0, path));
    CHECK(remove(path) == 0 && _mkdir(path) == 0 && _chdir(path) == 0);
}

static void write_file(const char *name, const char *text)
{
    FILE *file = fopen(name, "wb");

    CHECK(file && fputs(text, file) >= 0 && fclose(file) == 0);
}

static pgrp_job *spawn_by_name(char *name, const char *directory)
{
    return pgrp_job_spawn((char *[]){name, "a&b", NULL}, NULL, directory, NULL, 0);
}

/* 259 is also Windows' word for "still running". */
static void the_status_is_the_whole_exit_code(void)
{
    pgrp_job *job = start_self("259", 0);

    CHECK(status_from(job) == 259);
    GIVES(pgrp_job_is_running(job), 0);
    CHECK(status_from(start_self("-1", 0)) == -1);
}

static void arguments_arrive_as_they_were_given(void)
{
    char *words[] = {own_path, "a b", "", "c\"d", "e \\", "\\\\\"", "&%PATH%^|", "*", "\t", "caf\xc3\xa9 \xf0\x9f\x98\x80", NULL};

    CHECK(SetEnvironmentVariableA("JOB_ROLE", "arguments"));
    start_words(words, NULL, NULL, 0);
    hear("[a b][][c\"d][e \\][\\\\\"][&%PATH%^|][*][\t][caf\xc3\xa9 \xf0\x9f\x98\x80]");
    await_silence();
}

static void it_gets_its_environment_and_its_directory(void)
{
    enter_a_scratch_directory();
    CHECK(_mkdir("inner") == 0 && SetEnvironmentVariableA("UNWANTED", "leaked"));
    write_file("inner/marker", "");
    start_words((char *[]){own_path, NULL}, (char *[]){"WORD=\xc3\xa9", "JOB_ROLE=surroundings", NULL}, "inner", 0);
    hear("[\xc3\xa9][none][inside]");
    REFUSES(spawn_by_name(own_path, "inner/marker"), ENOTDIR);
}

static void only_the_path_is_searched_and_exe_is_added(void)
{
    char here[MAX_PATH], path[2 * MAX_PATH];

    enter_a_scratch_directory();
    CHECK(_mkdir("a;b") == 0 && CopyFileA(own_path, "near.exe", TRUE) && CopyFileA(own_path, "a;b/far.v2.exe", TRUE));
    snprintf(path, sizeof path, "C:\\no-such;;\"%s\\a;b\"", _getcwd(here, sizeof here));
    CHECK(SetEnvironmentVariableA("PATH", path) && SetEnvironmentVariableA("JOB_ROLE", "5"));
    REFUSES(spawn_by_name("near", NULL), ENOENT);
    CHECK(status_from(spawn_by_name("./near", NULL)) == 5);
    CHECK(status_from(spawn_by_name("far.v2", NULL)) == 5 && status_from(spawn_by_name("FAR.V2.EXE", NULL)) == 5);
    CHECK(status_from(spawn_by_name(".\\far.v2", "a;b")) == 5);
}

static void a_batch_file_is_refused_however_it_is_spelt(void)
{
    static char *names[] = {".\\task.bat", "./TASK.BAT", ".\\task.bat.", ".\\task.bat . ", ".\\other.Cmd", "task.bat"};

    enter_a_scratch_directory();
    write_file("task.bat", "@echo ran >ran\r\n"), write_file("other.cmd", "@echo ran >ran\r\n");
    CHECK(SetEnvironmentVariableA("PATH", "."));
    for (size_t at = 0; at < sizeof names / sizeof *names; at++)
        REFUSES(spawn_by_name(names[at], NULL), ENOEXEC);
    REFUSES(spawn_by_name("task", NULL), ENOENT);
    CHECK(_access("ran", 0) == -1);
}

static void text_must_be_utf_8_and_must_fit(void)
{
    static char long_word[40000];

    REFUSES(pgrp_job_spawn((char *[]){own_path, "caf\xe9", NULL}, NULL, NULL, NULL, 0), EILSEQ);
    REFUSES(pgrp_job_spawn((char *[]){own_path, NULL}, (char *[]){"A=\xff", NULL}, NULL, NULL, 0), EILSEQ);
    REFUSES(spawn_by_name(own_path, "\xed\xa0\x80"), EILSEQ);
    REFUSES(pgrp_job_spawn((char *[]){own_path, NULL}, (char *[]){"", "A=b", NULL}, NULL, NULL, 0), EINVAL);
    memset(long_word, 'x', sizeof long_word - 1);
    REFUSES(pgrp_job_spawn((char *[]){own_path, long_word, NULL}, NULL, NULL, NULL, 0), E2BIG);
    REFUSES(pgrp_job_spawn((char *[]){own_path, NULL}, NULL, NULL, NULL, PGRP_JOB_TERMINAL), ENOTSUP);
}

static void only_the_standard_handles_are_inherited(void)
{
    HANDLE reader, writer;
    pgrp_job *job;

    /* A missing standard handle must not void the list. */
    CHECK(CreatePipe(&reader, &writer, &(SECURITY_ATTRIBUTES){sizeof(SECURITY_ATTRIBUTES), NULL, TRUE}, 0));
    CHECK(SetStdHandle(STD_ERROR_HANDLE, NULL));
    job = start_self("waits", 0);
    hear("\n");
    CHECK(CloseHandle(writer) && !PeekNamedPipe(reader, NULL, 0, NULL, NULL, NULL) && GetLastError() == ERROR_BROKEN_PIPE);
    GIVES(pgrp_job_end(job, 0), 0);
}

static void without_a_console_group_there_is_no_break_and_no_grace(void)
{
    static const unsigned flags[] = {PGRP_JOB_SESSION, PGRP_JOB_FOREGROUND};

    for (int at = 0; at < 2; at++) {
        pgrp_job *job = start_self("waits", flags[at]);

        hear("\n");
        FAILS(pgrp_job_signal(job, SIGTERM), ENOTSUP);
        FAILS(pgrp_job_ask_to_end(job, SIGBREAK), ENOTSUP);
        FAILS(pgrp_job_signal(job, SIGINT), ENOTSUP);
        FAILS(pgrp_job_signal_leader(job, SIGTERM), ENOTSUP);
        GIVES(pgrp_job_end(job, INT_MAX), 0);
        CHECK(was_killed(status_from(job)));
    }
}

static void need_a_console(void)
{
    CHECK(GetConsoleCP() != 0 || (FreeConsole() && AllocConsole()));
}

/* So it is with a program that has only windows. That grace would outlast the time limit. */
static void a_job_that_is_off_the_console_gets_no_break_and_no_grace(void)
{
    pgrp_job *job;

    need_a_console();
    job = start_self("leaves the console", 0);
    hear("\n");
    FAILS(pgrp_job_ask_to_end(job, SIGTERM), ENOTSUP);
    GIVES(pgrp_job_end(job, INT_MAX), 0);
    CHECK(was_killed(status_from(job)));
}

static void a_break_reaches_the_job_and_not_the_caller(void)
{
    pgrp_job *job;

    need_a_console();
    job = start_self("waits", 0);
    hear("\n");
    GIVES(pgrp_job_end(job, 10000), 0);
    CHECK(status_from(job) == 7);
}

static void an_adopted_leaders_later_children_are_the_jobs(void)
{
    PROCESS_INFORMATION leader = start_plainly("JOB_ROLE", "orphans", CREATE_SUSPENDED);
    pgrp_job *job = pgrp_job_adopt((pgrp_pid_t)leader.dwProcessId);

    CHECK(job && pgrp_job_id(job) == (pgrp_pid_t)leader.dwProcessId);
    CHECK(ResumeThread(leader.hThread) == 1 && status_from(job) == 0);
    GIVES(pgrp_job_is_running(job), 1);
    FAILS(pgrp_job_signal(job, SIGTERM), ENOTSUP);
    GIVES(pgrp_job_end(job, INT_MAX), 0);
    GIVES(pgrp_job_is_running(job), 0);

    REFUSES(pgrp_job_adopt((pgrp_pid_t)GetCurrentProcessId()), EINVAL);
    REFUSES(pgrp_job_adopt((pgrp_pid_t)leader.dwProcessId + 1), ESRCH);
    REFUSES(pgrp_job_adopt(INT_MAX - 3), ESRCH);
}

const struct test_case cases[] = {
    CASE(the_status_is_the_whole_exit_code),
    CASE(arguments_arrive_as_they_were_given),
    CASE(it_gets_its_environment_and_its_directory),
    CASE(only_the_path_is_searched_and_exe_is_added),
    CASE(a_batch_file_is_refused_however_it_is_spelt),
    CASE(text_must_be_utf_8_and_must_fit),
    CASE(only_the_standard_handles_are_inherited),
    CASE(without_a_console_group_there_is_no_break_and_no_grace),
    CASE(a_job_that_is_off_the_console_gets_no_break_and_no_grace),
    CASE(a_break_reaches_the_job_and_not_the_caller),
    CASE(an_adopted_leaders_later_children_are_the_jobs),
    {NULL, NULL},
};
