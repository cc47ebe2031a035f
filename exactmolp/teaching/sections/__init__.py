"""The parts of a worked solution, each as blocks of a document."""
