export * from '../generators/library.js';
