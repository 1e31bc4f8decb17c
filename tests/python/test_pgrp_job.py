"""The installed examples/python package. tests/suite/python.rs installs it and runs these."""

import asyncio
import os
import select
import signal
import sys
import tempfile
import unittest

import pgrp_job

# It leaves the job's session, ignores SIGTERM, and says when it has.
ESCAPEE = "setsid sh -c 'trap \"\" TERM; echo >&3; exec sleep 600' & wait"


class Jobs(unittest.TestCase):
    def setUp(self):
        signal.alarm(120)
        signal.signal(signal.SIGINT, signal.default_int_handler)
        directory = tempfile.TemporaryDirectory()
        self.addCleanup(directory.cleanup)
        self.fifo = os.path.join(directory.name, "life")
        os.mkfifo(self.fifo)
        self.life = os.open(self.fifo, os.O_RDONLY | os.O_NONBLOCK)
        self.addCleanup(os.close, self.life)

    def shell(self, script):
        """Every process of the command holds the FIFO open."""
        return ["sh", "-c", f"exec 3>{self.fifo}; {script}"]

    async def lines_arrive(self, count):
        readable = asyncio.Event()
        asyncio.get_running_loop().add_reader(self.life, readable.set)
        while count:
            await readable.wait()
            readable.clear()
            if select.select([self.life], [], [], 0)[0]:
                count -= len(os.read(self.life, count))
        asyncio.get_running_loop().remove_reader(self.life)

    def assert_nothing_is_left(self):
        # With a writer left, this would end in BlockingIOError.
        while os.read(self.life, 4096):
            pass
        self.assertRaises(ChildProcessError, os.waitpid, -1, os.WNOHANG)

    def test_the_library_is_inside_the_installed_package(self):
        self.assertTrue(pgrp_job._pgrp._name.startswith(sys.prefix))

    def test_the_status_comes_back_and_what_is_left_is_ended(self):
        self.assertEqual(pgrp_job.run(self.shell("sleep 600 & exit 3")), 3)
        self.assertEqual(pgrp_job.run(self.shell("kill -HUP $$")), -signal.SIGHUP)
        self.assert_nothing_is_left()

    def test_bad_commands(self):
        self.assertRaises(FileNotFoundError, pgrp_job.run, ["no-such-command"])
        for command in [[], "true", ["echo", "a\0b"]]:
            self.assertRaises(ValueError, pgrp_job.run, command)

    def test_the_time_limit(self):
        self.assertRaises(TimeoutError, pgrp_job.run, self.shell(ESCAPEE), 0.2, 0.1)
        with self.assertRaises(TimeoutError):
            asyncio.run(pgrp_job.run_async(self.shell(ESCAPEE), 0.2, 0.1))
        self.assert_nothing_is_left()

    def test_a_server_behind_a_shell_gets_its_grace(self):
        # The outer shell dies at once, and the server takes a while to save.
        saved = self.fifo + "-saved"
        server = (
            f'trap "sleep .2; echo >>{saved}; exit" TERM; '
            f"sleep 600 & kill -INT {os.getpid()}; wait"
        )
        command = ["sh", "-c", 'sh -c "$0"; :', server]
        self.assertRaises(KeyboardInterrupt, pgrp_job.run, command, None, 60)
        with self.assertRaises(KeyboardInterrupt):
            asyncio.run(pgrp_job.run_async(command, None, 60))
        self.assertEqual(os.path.getsize(saved), 2)

    def test_control_c(self):
        command = self.shell(ESCAPEE.replace("echo >&3", f"kill -INT {os.getpid()}"))
        self.assertRaises(KeyboardInterrupt, pgrp_job.run, command)
        self.assertRaises(KeyboardInterrupt, asyncio.run, pgrp_job.run_async(command))
        self.assert_nothing_is_left()

    def test_200_jobs_at_once_on_one_thread_and_their_cancellation(self):
        async def crowd():
            command = self.shell("echo >&3; exec sleep 600")
            commands = [self.shell(ESCAPEE)] + [command] * 199
            jobs = [asyncio.create_task(pgrp_job.run_async(each)) for each in commands]
            await self.lines_arrive(200)
            self.assertEqual(len(os.listdir("/proc/self/task")), 1)
            for job in jobs:
                job.cancel()
            await asyncio.wait(jobs)
            self.assertTrue(all(job.cancelled() for job in jobs))

            exits = [pgrp_job.run_async(["sh", "-c", f"exit {n}"]) for n in range(200)]
            self.assertEqual(await asyncio.gather(*exits), list(range(200)))

        asyncio.run(crowd())
        self.assert_nothing_is_left()


if __name__ == "__main__":
    unittest.main()
