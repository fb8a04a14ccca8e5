/** The names of each language's files. TypeScript and JavaScript call each other, and are read as one. */
export const SOURCE_FILES = {
  typescript: /\.[cm]?[jt]sx?$/,
  go: /\.go$/,
  cpp: /\.(c|cc|cpp|cxx|c\+\+|h|hh|hpp|hxx|h\+\+|inl|ipp|tpp|tcc)$/i,
  csharp: /\.cs$/,
  java: /\.java$/,
  python: /\.pyi?$/,
} as const;
