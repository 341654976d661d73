import { ts } from "ts-morph";
import { isDeclarationFile, pathFrom } from "../../files/paths.js";
import type { Diagnostic } from "../../model/diagnostic.js";
import type { Reference } from "../annotations/arguments.js";
import type { Exports } from "../names/exports.js";
import { fail } from "../problems/problem.js";
import { codecForPrimitive, notACodec, twoCodecs, unusableCodecModule } from "../problems/types.js";
import { nameLocationOf } from "../syntax.js";
import { genericOf, isAnything, isSameType, resultOf, withoutNullish } from "./compiler.js";

export interface Codec extends Reference {
  /** The `T` of `Codec<T>`. */
  readonly serves: ts.Type;
}

const UNBRANDED =
  ts.TypeFlags.String | ts.TypeFlags.Number | ts.TypeFlags.BigInt | ts.TypeFlags.Boolean | ts.TypeFlags.NonPrimitive;

export function codecNamedBy(checker: ts.TypeChecker, reference: Reference): Codec {
  return {
    ...reference,
    serves: servedBy(checker, reference.symbol) ?? fail(notACodec(reference.location, reference.text)),
  };
}

/** Values go both ways, so each type must take the other's. */
export function codecFits(checker: ts.TypeChecker, { serves }: Codec, type: ts.Type): boolean {
  return checker.isTypeAssignableTo(serves, type) && checker.isTypeAssignableTo(type, serves);
}

function servedBy(checker: ts.TypeChecker, symbol: ts.Symbol): ts.Type | undefined {
  const declaration = symbol.valueDeclaration;
  if (!declaration) return undefined;
  const value = ts.isExportAssignment(declaration)
    ? declaration.expression
    : ts.isVariableDeclaration(declaration) && !declaration.type
      ? declaration.initializer
      : undefined;
  // After `satisfies Codec<T>`, the object's own `decode` may return less than `T`.
  const types = [
    ...(value && ts.isSatisfiesExpression(value) ? [checker.getTypeFromTypeNode(value.type)] : []),
    checker.getTypeOfSymbol(symbol),
  ];
  const decoded = types
    .map((type) => resultOf(checker, type, "encode") && resultOf(checker, type, "decode"))
    .find(Boolean);
  return decoded && withoutNullish(checker, decoded);
}

/** The codecs that the modules under `codecs` in the config export. */
export class ListedCodecs {
  readonly diagnostics: Diagnostic[] = [];
  readonly #checker: ts.TypeChecker;
  readonly #byGeneric = new Map<ts.Type, Codec[]>();

  constructor(program: ts.Program, exports: Exports, files: readonly string[], root: string) {
    this.#checker = program.getTypeChecker();
    for (const file of files) {
      const module = program.getSourceFile(file);
      const codecs = module && this.#exportedBy(module, exports);
      if (!codecs?.length)
        this.diagnostics.push(
          unusableCodecModule(pathFrom(root, file), codecs ? "exports no codec" : "cannot be read"),
        );
      for (const codec of codecs ?? []) this.#add(codec);
    }
  }

  find(type: ts.Type): Codec | undefined {
    return this.#byGeneric.get(genericOf(type))?.find(({ serves }) => isSameType(this.#checker, serves, type));
  }

  #exportedBy(module: ts.SourceFile, exports: Exports): Codec[] {
    return exports.symbolsOf(module).flatMap((symbol) => {
      const serves = servedBy(this.#checker, symbol);
      const ref = serves && exports.refTo(symbol, "value");
      if (!serves || !ref) return [];
      const declaration = symbol.valueDeclaration!;
      const location = isDeclarationFile(declaration.getSourceFile().fileName)
        ? { file: module.fileName, start: 0, end: 0 }
        : nameLocationOf(declaration);
      return [{ serves, ref, symbol, location, text: [ref.localName, ...ref.members].join(".") }];
    });
  }

  #add(codec: Codec): void {
    const { serves, location, text } = codec;
    const type = this.#checker.typeToString(serves);
    const rival = this.find(serves);
    if (isAnything(serves) || serves.flags & UNBRANDED) this.diagnostics.push(codecForPrimitive(location, text, type));
    else if (!rival) this.#byGeneric.set(genericOf(serves), [...(this.#byGeneric.get(genericOf(serves)) ?? []), codec]);
    else if (rival.symbol !== codec.symbol) this.diagnostics.push(twoCodecs(location, rival.text, text, type));
  }
}
