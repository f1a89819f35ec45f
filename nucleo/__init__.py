"""What every other app stands on: money, people, authority, jobs, tables and documents."""
