// C++ with methods of those names, beside both forms of the functions.
#include <cmath>
#include <string>
#include <unistd.h>

struct Job {
    std::string name = R"x(setpgrp(")x";
    int setpgrp(int pid, int group) { return ::setpgrp(pid, group); }
    int start(int pid) { return setpgrp(pid, pid) == -1 ? -1 : calls++; }
    int calls = 0;
};

extern "C" int regroup(int pid)
{
    Job job;
    volatile double seven = 7;

    if (job.start(pid) != 0 || job.setpgrp(pid, pid) == -1 || std::fmod(seven, 4) != 3)
        return -1;
    return ::getpgrp() == getpgrp(0) ? getpgrp(pid) : -1;
}
