package org.pelate.internal.inference;

/** The variances of the effect and of the two arms' means. */
record Variances(double effect, double treated, double control) {}
