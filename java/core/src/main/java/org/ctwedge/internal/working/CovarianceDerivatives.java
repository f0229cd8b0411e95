package org.ctwedge.internal.working;

import org.ejml.simple.SimpleMatrix;

/**
 * How a working model depends on its covariance parameters. Vᵢ is the derivative of V by parameter
 * i; if σ² is estimated, one parameter is its logarithm, whose Vᵢ is V.
 *
 * @param factor the lower Cholesky factor of X'V⁻¹X
 * @param p Pᵢ = X'V⁻¹VᵢV⁻¹X
 * @param q Qᵢⱼ = X'V⁻¹VᵢV⁻¹VⱼV⁻¹X
 * @param traces tr(V⁻¹VᵢV⁻¹Vⱼ)
 * @param free each direction in which the parameters were free to move, as a row
 */
public record CovarianceDerivatives(
    SimpleMatrix factor,
    SimpleMatrix[] p,
    SimpleMatrix[][] q,
    double[][] traces,
    double[][] free) {}
