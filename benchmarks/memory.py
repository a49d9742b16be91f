"""Code that makes a process report its peak resident memory in MB."""

# Not getrusage: a child inherits that peak from the process that started it.
PRINT_PEAK = """
try:
    with open("/proc/self/status") as status:
        print(round(int(status.read().split("VmHWM:")[1].split()[0]) * 1024 / 1e6))
except FileNotFoundError:
    print("(measured on Linux only)")
"""
