/* Old code, for the old-bsd layer. It exits with 0 if BSD's calls hold a signal and then take it. */
#include <signal.h>
#include <unistd.h>

static volatile int taken;

static void take(int number)
{
    taken = number;
}

int main(void)
{
    static struct sigvec vector;
    int before, held;

    vector.sv_handler = take;
    sigvec(SIGUSR1, &vector, 0);
    before = sigblock(sigmask(SIGUSR1));
    kill(getpid(), SIGUSR1);
    held = !taken;
    sigsetmask(before);
    return !held || taken != SIGUSR1;
}
