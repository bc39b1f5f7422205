import { base64, type Exports } from "./built/lanes";
import { lazyKernels } from "./load";

/** Array loops: conversion, accumulators, selection, scaling. */
export const laneKernels = lazyKernels<Exports>("lanes", base64);
