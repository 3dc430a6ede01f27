"""The engines. They know arrays, not papers, and are not part of the public interface."""
