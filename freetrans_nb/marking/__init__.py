"""The `freetrans-mark` command: find each student's notebooks, run them, and report the verdicts.

Start with desk.py, which holds the rule by which a notebook is marked. The steps of a run are:

1. files.py lists what was handed in, and owners.py divides it among the students, with the help of
   names.py. submissions.py picks each student's notebooks, which notebook.py reads.
2. marker.py has each notebook run by desk.py, in a process that worker.py starts.
3. report.py puts the marks into words, table.py enters them in the table of marks, and saving.py
   writes the files.
"""
