// Writes a computation graph as an ONNX model. The numbers of the fields are those of ONNX's protobuf schema, onnx.proto.
import { PbfWriter } from "pbf";

type Values = Float32Array | Int8Array | Uint8Array | BigInt64Array;
type Attributes = Record<string, { int: number } | { float: number }>;
type Writing = (writer: PbfWriter) => void;

const IR_VERSION = 8;
const OPERATOR_SETS = { "": 18, "com.microsoft": 1 };
const ELEMENT_TYPES: Record<string, number> = { Float32Array: 1, Uint8Array: 2, Int8Array: 3, BigInt64Array: 7 };

const MODEL = { irVersion: 1, graph: 7, operatorSet: 8 };
const OPERATOR_SET = { domain: 1, version: 2 };
const GRAPH = { node: 1, name: 2, initializer: 5, input: 11, output: 12 };
const NODE = { input: 1, output: 2, operator: 4, attribute: 5, domain: 7 };
const ATTRIBUTE = { name: 1, float: 2, int: 3, type: 20 };
const ATTRIBUTE_TYPES = { float: 1, int: 2 };
const TENSOR = { dimension: 1, elementType: 2, name: 8, rawData: 9 };
const VALUE_INFO = { name: 1, type: 2 };
const TYPE = { tensor: 1 };
const TENSOR_TYPE = { elementType: 1, shape: 2 };
const SHAPE = { dimension: 1 };
const DIMENSION = { size: 1, name: 2 };

/** Its values are known by their names. */
export class OnnxGraph {
  private readonly graph = new PbfWriter();
  private valueCount = 0;

  /** Declares a tensor of floats that the graph is given, or gives. A dimension that is a name may have any size. */
  declare(role: "input" | "output", name: string, shape: (number | string)[]): void {
    const writeShape: Writing = (writer) => {
      for (const size of shape)
        nest(writer, SHAPE.dimension, () => {
          if (typeof size === "number") writer.writeVarintField(DIMENSION.size, size);
          else writer.writeStringField(DIMENSION.name, size);
        });
    };
    const writeTensorType: Writing = (writer) => {
      writer.writeVarintField(TENSOR_TYPE.elementType, ELEMENT_TYPES.Float32Array);
      nest(writer, TENSOR_TYPE.shape, writeShape);
    };
    nest(this.graph, GRAPH[role], (writer) => {
      writer.writeStringField(VALUE_INFO.name, name);
      nest(writer, VALUE_INFO.type, () => nest(writer, TYPE.tensor, writeTensorType));
    });
  }

  constant(values: Values, shape = [values.length]): string {
    const name = this.newName();
    nest(this.graph, GRAPH.initializer, (writer) => {
      for (const size of shape) writer.writeVarintField(TENSOR.dimension, size);
      writer.writeVarintField(TENSOR.elementType, ELEMENT_TYPES[values[Symbol.toStringTag]]);
      writer.writeStringField(TENSOR.name, name);
      writer.writeBytesField(TENSOR.rawData, new Uint8Array(values.buffer, values.byteOffset, values.byteLength));
    });
    return name;
  }

  /** An operator outside the standard set has its domain and a dot before its name. An input of "" is left out. */
  apply(operator: string, inputs: string[], attributes: Attributes = {}, outputs = [this.newName()]): string {
    const dot = operator.lastIndexOf(".");
    nest(this.graph, GRAPH.node, (writer) => {
      for (const input of inputs) writer.writeStringField(NODE.input, input);
      for (const output of outputs) writer.writeStringField(NODE.output, output);
      writer.writeStringField(NODE.operator, operator.slice(dot + 1));
      if (dot >= 0) writer.writeStringField(NODE.domain, operator.slice(0, dot));
      for (const [name, value] of Object.entries(attributes))
        nest(writer, NODE.attribute, () => {
          writer.writeStringField(ATTRIBUTE.name, name);
          if ("int" in value) writer.writeVarintField(ATTRIBUTE.int, value.int);
          else writer.writeFloatField(ATTRIBUTE.float, value.float);
          writer.writeVarintField(ATTRIBUTE.type, ATTRIBUTE_TYPES["int" in value ? "int" : "float"]);
        });
    });
    return outputs[0];
  }

  newName(): string {
    return `value${this.valueCount++}`;
  }

  toModel(): Uint8Array {
    this.graph.writeStringField(GRAPH.name, "graph");
    const model = new PbfWriter();
    model.writeVarintField(MODEL.irVersion, IR_VERSION);
    for (const [domain, version] of Object.entries(OPERATOR_SETS))
      nest(model, MODEL.operatorSet, () => {
        model.writeStringField(OPERATOR_SET.domain, domain);
        model.writeVarintField(OPERATOR_SET.version, version);
      });
    model.writeBytesField(MODEL.graph, this.graph.finish());
    return model.finish();
  }
}

function nest(writer: PbfWriter, field: number, write: Writing): void {
  writer.writeMessage(field, () => write(writer), undefined);
}
