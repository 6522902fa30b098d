// The admissions that a door cannot send, on their way to the organiser.
export {};
