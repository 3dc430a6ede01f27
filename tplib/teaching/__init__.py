"""What every topic is built from: runs, questions, verdicts and claims."""
