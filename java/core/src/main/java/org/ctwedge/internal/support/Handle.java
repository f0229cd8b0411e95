package org.ctwedge.internal.support;

/**
 * The base of a public class whose insides the rest of the core needs. Only {@link Handles} opens
 * it, so the insides are no part of the class's API.
 */
public abstract class Handle<T> {
  final T inside;

  protected Handle(T inside) {
    this.inside = inside;
  }
}
