package org.ctwedge.internal.working;

import org.ejml.simple.SimpleMatrix;

/**
 * One cluster, with rows standardised to unit residual variance, in as small an orthonormal basis
 * as holds its columns and that V maps to itself. Outside that span X is zero, so nothing is lost.
 *
 * @param residual y − Xβ
 */
public record CompactCluster(SimpleMatrix x, SimpleMatrix residual, SimpleMatrix v) {}
