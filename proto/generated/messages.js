/*eslint-disable block-scoped-var, id-length, no-control-regex, no-magic-numbers, no-mixed-operators, no-prototype-builtins, no-redeclare, no-shadow, no-var, sort-vars, default-case, jsdoc/require-param*/
import $protobuf from "protobufjs/minimal.js";

// Common aliases
const $Reader = $protobuf.Reader, $Writer = $protobuf.Writer, $util = $protobuf.util;
const $Object = $util.global.Object, $undefined = $util.global.undefined, $Error = $util.global.Error, $RangeError = $util.global.RangeError, $TypeError = $util.global.TypeError, $String = $util.global.String, $Array = $util.global.Array, $Number = $util.global.Number, $parseInt = $util.global.parseInt, $BigInt = $util.global.BigInt, $Boolean = $util.global.Boolean;

// Exported root namespace
const $root = $protobuf.roots["glacis"] || ($protobuf.roots["glacis"] = {});

export const glacis = $root.glacis = (() => {

    /**
     * Namespace glacis.
     * @exports glacis
     * @namespace
     */
    const glacis = {};

    glacis.v1 = (function() {

        /**
         * Namespace v1.
         * @memberof glacis
         * @namespace
         */
        const v1 = {};

        v1.SignedBundle = (function() {

            /**
             * Properties of a SignedBundle.
             * @typedef {Object} glacis.v1.SignedBundle.$Properties
             * @property {Uint8Array|null} [payload] SignedBundle payload
             * @property {Uint8Array|null} [signature] SignedBundle signature
             * @property {string|null} [keyId] SignedBundle keyId
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of a SignedBundle.
             * @memberof glacis.v1
             * @interface ISignedBundle
             * @augments glacis.v1.SignedBundle.$Properties
             * @deprecated Use glacis.v1.SignedBundle.$Properties instead.
             */

            /**
             * Shape of a SignedBundle.
             * @typedef {glacis.v1.SignedBundle.$Properties} glacis.v1.SignedBundle.$Shape
             */

            /**
             * Constructs a new SignedBundle.
             * @memberof glacis.v1
             * @classdesc Represents a SignedBundle.
             * @constructor
             * @param {glacis.v1.SignedBundle.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const SignedBundle = function (properties) {
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * SignedBundle payload.
             * @member {Uint8Array} payload
             * @memberof glacis.v1.SignedBundle
             * @instance
             */
            SignedBundle.prototype.payload = $util.newBuffer([]);

            /**
             * SignedBundle signature.
             * @member {Uint8Array} signature
             * @memberof glacis.v1.SignedBundle
             * @instance
             */
            SignedBundle.prototype.signature = $util.newBuffer([]);

            /**
             * SignedBundle keyId.
             * @member {string} keyId
             * @memberof glacis.v1.SignedBundle
             * @instance
             */
            SignedBundle.prototype.keyId = "";

            /**
             * Encodes the specified SignedBundle message. Does not implicitly {@link glacis.v1.SignedBundle.verify|verify} messages.
             * @function encode
             * @memberof glacis.v1.SignedBundle
             * @static
             * @param {glacis.v1.SignedBundle.$Properties} message SignedBundle message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            SignedBundle.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.payload != null && $Object.hasOwnProperty.call(message, "payload") && message.payload.length)
                    writer.uint32(/* id 1, wireType 2 =*/10).bytes(message.payload);
                if (message.signature != null && $Object.hasOwnProperty.call(message, "signature") && message.signature.length)
                    writer.uint32(/* id 2, wireType 2 =*/18).bytes(message.signature);
                if (message.keyId != null && $Object.hasOwnProperty.call(message, "keyId") && message.keyId !== "")
                    writer.uint32(/* id 3, wireType 2 =*/26).string(message.keyId);
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes a SignedBundle message from the specified reader or buffer.
             * @function decode
             * @memberof glacis.v1.SignedBundle
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {glacis.v1.SignedBundle & glacis.v1.SignedBundle.$Shape} SignedBundle
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            SignedBundle.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.glacis.v1.SignedBundle();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.bytes()).length)
                                message.payload = value;
                            else
                                delete message.payload;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.bytes()).length)
                                message.signature = value;
                            else
                                delete message.signature;
                            continue;
                        }
                    case 3: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.keyId = value;
                            else
                                delete message.keyId;
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            /**
             * Creates a SignedBundle message from a plain object. Also converts values to their respective internal types.
             * @function fromObject
             * @memberof glacis.v1.SignedBundle
             * @static
             * @param {Object.<string,*>} object Plain object
             * @returns {glacis.v1.SignedBundle} SignedBundle
             */
            SignedBundle.fromObject = function (object, _depth) {
                if (object instanceof $root.glacis.v1.SignedBundle)
                    return object;
                if (!$util.isObject(object))
                    throw $TypeError(".glacis.v1.SignedBundle: object expected");
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let message = new $root.glacis.v1.SignedBundle();
                if (object.payload != null)
                    if (object.payload.length)
                        if (typeof object.payload === "string")
                            $util.base64.decode(object.payload, message.payload = $util.newBuffer($util.base64.length(object.payload)), 0);
                        else if (object.payload.length >= 0)
                            message.payload = object.payload;
                if (object.signature != null)
                    if (object.signature.length)
                        if (typeof object.signature === "string")
                            $util.base64.decode(object.signature, message.signature = $util.newBuffer($util.base64.length(object.signature)), 0);
                        else if (object.signature.length >= 0)
                            message.signature = object.signature;
                if (object.keyId != null)
                    if (typeof object.keyId !== "string" || object.keyId.length)
                        message.keyId = $String(object.keyId);
                return message;
            };

            /**
             * Creates a plain object from a SignedBundle message. Also converts values to other types if specified.
             * @function toObject
             * @memberof glacis.v1.SignedBundle
             * @static
             * @param {glacis.v1.SignedBundle} message SignedBundle
             * @param {$protobuf.IConversionOptions} [options] Conversion options
             * @returns {Object.<string,*>} Plain object
             */
            SignedBundle.toObject = function (message, options, _depth) {
                if (!options)
                    options = {};
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let object = {};
                if (options.defaults) {
                    if (options.bytes === $String)
                        object.payload = "";
                    else {
                        object.payload = [];
                        if (options.bytes !== $Array)
                            object.payload = $util.newBuffer(object.payload);
                    }
                    if (options.bytes === $String)
                        object.signature = "";
                    else {
                        object.signature = [];
                        if (options.bytes !== $Array)
                            object.signature = $util.newBuffer(object.signature);
                    }
                    object.keyId = "";
                }
                if (message.payload != null && $Object.hasOwnProperty.call(message, "payload"))
                    object.payload = options.bytes === $String ? $util.base64.encode(message.payload, 0, message.payload.length) : options.bytes === $Array ? $Array.prototype.slice.call(message.payload) : message.payload;
                if (message.signature != null && $Object.hasOwnProperty.call(message, "signature"))
                    object.signature = options.bytes === $String ? $util.base64.encode(message.signature, 0, message.signature.length) : options.bytes === $Array ? $Array.prototype.slice.call(message.signature) : message.signature;
                if (message.keyId != null && $Object.hasOwnProperty.call(message, "keyId"))
                    object.keyId = message.keyId;
                return object;
            };

            /**
             * Converts this SignedBundle to JSON.
             * @function toJSON
             * @memberof glacis.v1.SignedBundle
             * @instance
             * @returns {Object.<string,*>} JSON object
             */
            SignedBundle.prototype.toJSON = function() {
                return SignedBundle.toObject(this, $protobuf.util.toJSONOptions);
            };

            return SignedBundle;
        })();

        v1.Bundle = (function() {

            /**
             * Properties of a Bundle.
             * @typedef {Object} glacis.v1.Bundle.$Properties
             * @property {number|null} [formatVersion] Bundle formatVersion
             * @property {string|null} [firewall] Bundle firewall
             * @property {number|Long|null} [serial] Bundle serial
             * @property {number|Long|null} [revision] Bundle revision
             * @property {glacis.v1.Artifact.$Properties|null} [artifact] Bundle artifact
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of a Bundle.
             * @memberof glacis.v1
             * @interface IBundle
             * @augments glacis.v1.Bundle.$Properties
             * @deprecated Use glacis.v1.Bundle.$Properties instead.
             */

            /**
             * Shape of a Bundle.
             * @typedef {glacis.v1.Bundle.$Properties} glacis.v1.Bundle.$Shape
             */

            /**
             * Constructs a new Bundle.
             * @memberof glacis.v1
             * @classdesc Represents a Bundle.
             * @constructor
             * @param {glacis.v1.Bundle.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const Bundle = function (properties) {
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * Bundle formatVersion.
             * @member {number} formatVersion
             * @memberof glacis.v1.Bundle
             * @instance
             */
            Bundle.prototype.formatVersion = 0;

            /**
             * Bundle firewall.
             * @member {string} firewall
             * @memberof glacis.v1.Bundle
             * @instance
             */
            Bundle.prototype.firewall = "";

            /**
             * Bundle serial.
             * @member {number|Long} serial
             * @memberof glacis.v1.Bundle
             * @instance
             */
            Bundle.prototype.serial = $util.Long ? $util.Long.fromBits(0,0,true) : 0;

            /**
             * Bundle revision.
             * @member {number|Long} revision
             * @memberof glacis.v1.Bundle
             * @instance
             */
            Bundle.prototype.revision = $util.Long ? $util.Long.fromBits(0,0,true) : 0;

            /**
             * Bundle artifact.
             * @member {glacis.v1.Artifact.$Properties|null|undefined} artifact
             * @memberof glacis.v1.Bundle
             * @instance
             */
            Bundle.prototype.artifact = null;

            /**
             * Encodes the specified Bundle message. Does not implicitly {@link glacis.v1.Bundle.verify|verify} messages.
             * @function encode
             * @memberof glacis.v1.Bundle
             * @static
             * @param {glacis.v1.Bundle.$Properties} message Bundle message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            Bundle.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.formatVersion != null && $Object.hasOwnProperty.call(message, "formatVersion") && message.formatVersion !== 0)
                    writer.uint32(/* id 1, wireType 0 =*/8).uint32(message.formatVersion);
                if (message.firewall != null && $Object.hasOwnProperty.call(message, "firewall") && message.firewall !== "")
                    writer.uint32(/* id 2, wireType 2 =*/18).string(message.firewall);
                if (message.serial != null && $Object.hasOwnProperty.call(message, "serial") && (typeof message.serial === "object" ? message.serial.low || message.serial.high : message.serial !== 0))
                    writer.uint32(/* id 3, wireType 0 =*/24).uint64(message.serial);
                if (message.revision != null && $Object.hasOwnProperty.call(message, "revision") && (typeof message.revision === "object" ? message.revision.low || message.revision.high : message.revision !== 0))
                    writer.uint32(/* id 4, wireType 0 =*/32).uint64(message.revision);
                if (message.artifact != null && $Object.hasOwnProperty.call(message, "artifact"))
                    $root.glacis.v1.Artifact.encode(message.artifact, writer.uint32(/* id 5, wireType 2 =*/42).fork(), _depth + 1).ldelim();
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes a Bundle message from the specified reader or buffer.
             * @function decode
             * @memberof glacis.v1.Bundle
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {glacis.v1.Bundle & glacis.v1.Bundle.$Shape} Bundle
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            Bundle.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.glacis.v1.Bundle();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 0)
                                break;
                            if (value = reader.uint32())
                                message.formatVersion = value;
                            else
                                delete message.formatVersion;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.firewall = value;
                            else
                                delete message.firewall;
                            continue;
                        }
                    case 3: {
                            if (wireType !== 0)
                                break;
                            if (typeof (value = reader.uint64()) === "object" ? value.low || value.high : value !== 0)
                                message.serial = value;
                            else
                                delete message.serial;
                            continue;
                        }
                    case 4: {
                            if (wireType !== 0)
                                break;
                            if (typeof (value = reader.uint64()) === "object" ? value.low || value.high : value !== 0)
                                message.revision = value;
                            else
                                delete message.revision;
                            continue;
                        }
                    case 5: {
                            if (wireType !== 2)
                                break;
                            message.artifact = $root.glacis.v1.Artifact.decode(reader, reader.size(), $undefined, _depth + 1, message.artifact);
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            /**
             * Creates a Bundle message from a plain object. Also converts values to their respective internal types.
             * @function fromObject
             * @memberof glacis.v1.Bundle
             * @static
             * @param {Object.<string,*>} object Plain object
             * @returns {glacis.v1.Bundle} Bundle
             */
            Bundle.fromObject = function (object, _depth) {
                if (object instanceof $root.glacis.v1.Bundle)
                    return object;
                if (!$util.isObject(object))
                    throw $TypeError(".glacis.v1.Bundle: object expected");
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let message = new $root.glacis.v1.Bundle();
                if (object.formatVersion != null)
                    if ($Number(object.formatVersion) !== 0)
                        message.formatVersion = object.formatVersion >>> 0;
                if (object.firewall != null)
                    if (typeof object.firewall !== "string" || object.firewall.length)
                        message.firewall = $String(object.firewall);
                if (object.serial != null)
                    if (typeof object.serial === "object" ? object.serial.low || object.serial.high : $Number(object.serial) !== 0)
                        if ($util.Long)
                            message.serial = $util.Long.fromValue(object.serial, true);
                        else if (typeof object.serial === "string")
                            message.serial = $parseInt(object.serial, 10);
                        else if (typeof object.serial === "number")
                            message.serial = object.serial;
                        else if (typeof object.serial === "object")
                            message.serial = new $util.LongBits(object.serial.low >>> 0, object.serial.high >>> 0).toNumber(true);
                if (object.revision != null)
                    if (typeof object.revision === "object" ? object.revision.low || object.revision.high : $Number(object.revision) !== 0)
                        if ($util.Long)
                            message.revision = $util.Long.fromValue(object.revision, true);
                        else if (typeof object.revision === "string")
                            message.revision = $parseInt(object.revision, 10);
                        else if (typeof object.revision === "number")
                            message.revision = object.revision;
                        else if (typeof object.revision === "object")
                            message.revision = new $util.LongBits(object.revision.low >>> 0, object.revision.high >>> 0).toNumber(true);
                if (object.artifact != null) {
                    if (!$util.isObject(object.artifact))
                        throw $TypeError(".glacis.v1.Bundle.artifact: object expected");
                    message.artifact = $root.glacis.v1.Artifact.fromObject(object.artifact, _depth + 1);
                }
                return message;
            };

            /**
             * Creates a plain object from a Bundle message. Also converts values to other types if specified.
             * @function toObject
             * @memberof glacis.v1.Bundle
             * @static
             * @param {glacis.v1.Bundle} message Bundle
             * @param {$protobuf.IConversionOptions} [options] Conversion options
             * @returns {Object.<string,*>} Plain object
             */
            Bundle.toObject = function (message, options, _depth) {
                if (!options)
                    options = {};
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let object = {};
                if (options.defaults) {
                    object.formatVersion = 0;
                    object.firewall = "";
                    if ($util.Long) {
                        let long = new $util.Long(0, 0, true);
                        object.serial = options.longs === $String ? long.toString() : options.longs === $Number ? long.toNumber() : typeof $BigInt !== "undefined" && options.longs === $BigInt ? long.toBigInt() : long;
                    } else
                        object.serial = options.longs === $String ? "0" : typeof $BigInt !== "undefined" && options.longs === $BigInt ? $BigInt("0") : 0;
                    if ($util.Long) {
                        let long = new $util.Long(0, 0, true);
                        object.revision = options.longs === $String ? long.toString() : options.longs === $Number ? long.toNumber() : typeof $BigInt !== "undefined" && options.longs === $BigInt ? long.toBigInt() : long;
                    } else
                        object.revision = options.longs === $String ? "0" : typeof $BigInt !== "undefined" && options.longs === $BigInt ? $BigInt("0") : 0;
                    object.artifact = null;
                }
                if (message.formatVersion != null && $Object.hasOwnProperty.call(message, "formatVersion"))
                    object.formatVersion = message.formatVersion;
                if (message.firewall != null && $Object.hasOwnProperty.call(message, "firewall"))
                    object.firewall = message.firewall;
                if (message.serial != null && $Object.hasOwnProperty.call(message, "serial"))
                    if (typeof $BigInt !== "undefined" && options.longs === $BigInt)
                        object.serial = typeof message.serial === "number" ? $BigInt(message.serial) : $util.Long.fromBits(message.serial.low >>> 0, message.serial.high >>> 0, true).toBigInt();
                    else if (typeof message.serial === "number")
                        object.serial = options.longs === $String ? $String(message.serial) : message.serial;
                    else
                        object.serial = options.longs === $String ? $util.Long.prototype.toString.call(message.serial) : options.longs === $Number ? new $util.LongBits(message.serial.low >>> 0, message.serial.high >>> 0).toNumber(true) : message.serial;
                if (message.revision != null && $Object.hasOwnProperty.call(message, "revision"))
                    if (typeof $BigInt !== "undefined" && options.longs === $BigInt)
                        object.revision = typeof message.revision === "number" ? $BigInt(message.revision) : $util.Long.fromBits(message.revision.low >>> 0, message.revision.high >>> 0, true).toBigInt();
                    else if (typeof message.revision === "number")
                        object.revision = options.longs === $String ? $String(message.revision) : message.revision;
                    else
                        object.revision = options.longs === $String ? $util.Long.prototype.toString.call(message.revision) : options.longs === $Number ? new $util.LongBits(message.revision.low >>> 0, message.revision.high >>> 0).toNumber(true) : message.revision;
                if (message.artifact != null && $Object.hasOwnProperty.call(message, "artifact"))
                    object.artifact = $root.glacis.v1.Artifact.toObject(message.artifact, options, _depth + 1);
                return object;
            };

            /**
             * Converts this Bundle to JSON.
             * @function toJSON
             * @memberof glacis.v1.Bundle
             * @instance
             * @returns {Object.<string,*>} JSON object
             */
            Bundle.prototype.toJSON = function() {
                return Bundle.toObject(this, $protobuf.util.toJSONOptions);
            };

            return Bundle;
        })();

        v1.Artifact = (function() {

            /**
             * Properties of an Artifact.
             * @typedef {Object} glacis.v1.Artifact.$Properties
             * @property {string|null} [target] Artifact target
             * @property {Array.<glacis.v1.ArtifactFile.$Properties>|null} [files] Artifact files
             * @property {Array.<glacis.v1.Slot.$Properties>|null} [slots] Artifact slots
             * @property {Array.<glacis.v1.Counter.$Properties>|null} [counters] Artifact counters
             * @property {glacis.v1.HostSettings.$Properties|null} [host] Artifact host
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of an Artifact.
             * @memberof glacis.v1
             * @interface IArtifact
             * @augments glacis.v1.Artifact.$Properties
             * @deprecated Use glacis.v1.Artifact.$Properties instead.
             */

            /**
             * Shape of an Artifact.
             * @typedef {glacis.v1.Artifact.$Properties} glacis.v1.Artifact.$Shape
             */

            /**
             * Constructs a new Artifact.
             * @memberof glacis.v1
             * @classdesc Represents an Artifact.
             * @constructor
             * @param {glacis.v1.Artifact.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const Artifact = function (properties) {
                this.files = [];
                this.slots = [];
                this.counters = [];
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * Artifact target.
             * @member {string} target
             * @memberof glacis.v1.Artifact
             * @instance
             */
            Artifact.prototype.target = "";

            /**
             * Artifact files.
             * @member {Array.<glacis.v1.ArtifactFile.$Properties>} files
             * @memberof glacis.v1.Artifact
             * @instance
             */
            Artifact.prototype.files = $util.emptyArray;

            /**
             * Artifact slots.
             * @member {Array.<glacis.v1.Slot.$Properties>} slots
             * @memberof glacis.v1.Artifact
             * @instance
             */
            Artifact.prototype.slots = $util.emptyArray;

            /**
             * Artifact counters.
             * @member {Array.<glacis.v1.Counter.$Properties>} counters
             * @memberof glacis.v1.Artifact
             * @instance
             */
            Artifact.prototype.counters = $util.emptyArray;

            /**
             * Artifact host.
             * @member {glacis.v1.HostSettings.$Properties|null|undefined} host
             * @memberof glacis.v1.Artifact
             * @instance
             */
            Artifact.prototype.host = null;

            /**
             * Encodes the specified Artifact message. Does not implicitly {@link glacis.v1.Artifact.verify|verify} messages.
             * @function encode
             * @memberof glacis.v1.Artifact
             * @static
             * @param {glacis.v1.Artifact.$Properties} message Artifact message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            Artifact.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.target != null && $Object.hasOwnProperty.call(message, "target") && message.target !== "")
                    writer.uint32(/* id 1, wireType 2 =*/10).string(message.target);
                if (message.files != null && message.files.length)
                    for (let i = 0; i < message.files.length; ++i)
                        $root.glacis.v1.ArtifactFile.encode(message.files[i], writer.uint32(/* id 2, wireType 2 =*/18).fork(), _depth + 1).ldelim();
                if (message.slots != null && message.slots.length)
                    for (let i = 0; i < message.slots.length; ++i)
                        $root.glacis.v1.Slot.encode(message.slots[i], writer.uint32(/* id 4, wireType 2 =*/34).fork(), _depth + 1).ldelim();
                if (message.counters != null && message.counters.length)
                    for (let i = 0; i < message.counters.length; ++i)
                        $root.glacis.v1.Counter.encode(message.counters[i], writer.uint32(/* id 5, wireType 2 =*/42).fork(), _depth + 1).ldelim();
                if (message.host != null && $Object.hasOwnProperty.call(message, "host"))
                    $root.glacis.v1.HostSettings.encode(message.host, writer.uint32(/* id 6, wireType 2 =*/50).fork(), _depth + 1).ldelim();
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes an Artifact message from the specified reader or buffer.
             * @function decode
             * @memberof glacis.v1.Artifact
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {glacis.v1.Artifact & glacis.v1.Artifact.$Shape} Artifact
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            Artifact.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.glacis.v1.Artifact();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.target = value;
                            else
                                delete message.target;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 2)
                                break;
                            if (!(message.files && message.files.length))
                                message.files = [];
                            message.files.push($root.glacis.v1.ArtifactFile.decode(reader, reader.size(), $undefined, _depth + 1));
                            continue;
                        }
                    case 4: {
                            if (wireType !== 2)
                                break;
                            if (!(message.slots && message.slots.length))
                                message.slots = [];
                            message.slots.push($root.glacis.v1.Slot.decode(reader, reader.size(), $undefined, _depth + 1));
                            continue;
                        }
                    case 5: {
                            if (wireType !== 2)
                                break;
                            if (!(message.counters && message.counters.length))
                                message.counters = [];
                            message.counters.push($root.glacis.v1.Counter.decode(reader, reader.size(), $undefined, _depth + 1));
                            continue;
                        }
                    case 6: {
                            if (wireType !== 2)
                                break;
                            message.host = $root.glacis.v1.HostSettings.decode(reader, reader.size(), $undefined, _depth + 1, message.host);
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            /**
             * Creates an Artifact message from a plain object. Also converts values to their respective internal types.
             * @function fromObject
             * @memberof glacis.v1.Artifact
             * @static
             * @param {Object.<string,*>} object Plain object
             * @returns {glacis.v1.Artifact} Artifact
             */
            Artifact.fromObject = function (object, _depth) {
                if (object instanceof $root.glacis.v1.Artifact)
                    return object;
                if (!$util.isObject(object))
                    throw $TypeError(".glacis.v1.Artifact: object expected");
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let message = new $root.glacis.v1.Artifact();
                if (object.target != null)
                    if (typeof object.target !== "string" || object.target.length)
                        message.target = $String(object.target);
                if (object.files) {
                    if (!$Array.isArray(object.files))
                        throw $TypeError(".glacis.v1.Artifact.files: array expected");
                    message.files = $Array(object.files.length);
                    for (let i = 0; i < object.files.length; ++i) {
                        if (!$util.isObject(object.files[i]))
                            throw $TypeError(".glacis.v1.Artifact.files: object expected");
                        message.files[i] = $root.glacis.v1.ArtifactFile.fromObject(object.files[i], _depth + 1);
                    }
                }
                if (object.slots) {
                    if (!$Array.isArray(object.slots))
                        throw $TypeError(".glacis.v1.Artifact.slots: array expected");
                    message.slots = $Array(object.slots.length);
                    for (let i = 0; i < object.slots.length; ++i) {
                        if (!$util.isObject(object.slots[i]))
                            throw $TypeError(".glacis.v1.Artifact.slots: object expected");
                        message.slots[i] = $root.glacis.v1.Slot.fromObject(object.slots[i], _depth + 1);
                    }
                }
                if (object.counters) {
                    if (!$Array.isArray(object.counters))
                        throw $TypeError(".glacis.v1.Artifact.counters: array expected");
                    message.counters = $Array(object.counters.length);
                    for (let i = 0; i < object.counters.length; ++i) {
                        if (!$util.isObject(object.counters[i]))
                            throw $TypeError(".glacis.v1.Artifact.counters: object expected");
                        message.counters[i] = $root.glacis.v1.Counter.fromObject(object.counters[i], _depth + 1);
                    }
                }
                if (object.host != null) {
                    if (!$util.isObject(object.host))
                        throw $TypeError(".glacis.v1.Artifact.host: object expected");
                    message.host = $root.glacis.v1.HostSettings.fromObject(object.host, _depth + 1);
                }
                return message;
            };

            /**
             * Creates a plain object from an Artifact message. Also converts values to other types if specified.
             * @function toObject
             * @memberof glacis.v1.Artifact
             * @static
             * @param {glacis.v1.Artifact} message Artifact
             * @param {$protobuf.IConversionOptions} [options] Conversion options
             * @returns {Object.<string,*>} Plain object
             */
            Artifact.toObject = function (message, options, _depth) {
                if (!options)
                    options = {};
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let object = {};
                if (options.arrays || options.defaults) {
                    object.files = [];
                    object.slots = [];
                    object.counters = [];
                }
                if (options.defaults) {
                    object.target = "";
                    object.host = null;
                }
                if (message.target != null && $Object.hasOwnProperty.call(message, "target"))
                    object.target = message.target;
                if (message.files && message.files.length) {
                    object.files = $Array(message.files.length);
                    for (let j = 0; j < message.files.length; ++j)
                        object.files[j] = $root.glacis.v1.ArtifactFile.toObject(message.files[j], options, _depth + 1);
                }
                if (message.slots && message.slots.length) {
                    object.slots = $Array(message.slots.length);
                    for (let j = 0; j < message.slots.length; ++j)
                        object.slots[j] = $root.glacis.v1.Slot.toObject(message.slots[j], options, _depth + 1);
                }
                if (message.counters && message.counters.length) {
                    object.counters = $Array(message.counters.length);
                    for (let j = 0; j < message.counters.length; ++j)
                        object.counters[j] = $root.glacis.v1.Counter.toObject(message.counters[j], options, _depth + 1);
                }
                if (message.host != null && $Object.hasOwnProperty.call(message, "host"))
                    object.host = $root.glacis.v1.HostSettings.toObject(message.host, options, _depth + 1);
                return object;
            };

            /**
             * Converts this Artifact to JSON.
             * @function toJSON
             * @memberof glacis.v1.Artifact
             * @instance
             * @returns {Object.<string,*>} JSON object
             */
            Artifact.prototype.toJSON = function() {
                return Artifact.toObject(this, $protobuf.util.toJSONOptions);
            };

            return Artifact;
        })();

        v1.ArtifactFile = (function() {

            /**
             * Properties of an ArtifactFile.
             * @typedef {Object} glacis.v1.ArtifactFile.$Properties
             * @property {string|null} [name] ArtifactFile name
             * @property {string|null} [preamble] ArtifactFile preamble
             * @property {string|null} [content] ArtifactFile content
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of an ArtifactFile.
             * @memberof glacis.v1
             * @interface IArtifactFile
             * @augments glacis.v1.ArtifactFile.$Properties
             * @deprecated Use glacis.v1.ArtifactFile.$Properties instead.
             */

            /**
             * Shape of an ArtifactFile.
             * @typedef {glacis.v1.ArtifactFile.$Properties} glacis.v1.ArtifactFile.$Shape
             */

            /**
             * Constructs a new ArtifactFile.
             * @memberof glacis.v1
             * @classdesc Represents an ArtifactFile.
             * @constructor
             * @param {glacis.v1.ArtifactFile.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const ArtifactFile = function (properties) {
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * ArtifactFile name.
             * @member {string} name
             * @memberof glacis.v1.ArtifactFile
             * @instance
             */
            ArtifactFile.prototype.name = "";

            /**
             * ArtifactFile preamble.
             * @member {string} preamble
             * @memberof glacis.v1.ArtifactFile
             * @instance
             */
            ArtifactFile.prototype.preamble = "";

            /**
             * ArtifactFile content.
             * @member {string} content
             * @memberof glacis.v1.ArtifactFile
             * @instance
             */
            ArtifactFile.prototype.content = "";

            /**
             * Encodes the specified ArtifactFile message. Does not implicitly {@link glacis.v1.ArtifactFile.verify|verify} messages.
             * @function encode
             * @memberof glacis.v1.ArtifactFile
             * @static
             * @param {glacis.v1.ArtifactFile.$Properties} message ArtifactFile message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            ArtifactFile.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.name != null && $Object.hasOwnProperty.call(message, "name") && message.name !== "")
                    writer.uint32(/* id 1, wireType 2 =*/10).string(message.name);
                if (message.preamble != null && $Object.hasOwnProperty.call(message, "preamble") && message.preamble !== "")
                    writer.uint32(/* id 2, wireType 2 =*/18).string(message.preamble);
                if (message.content != null && $Object.hasOwnProperty.call(message, "content") && message.content !== "")
                    writer.uint32(/* id 3, wireType 2 =*/26).string(message.content);
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes an ArtifactFile message from the specified reader or buffer.
             * @function decode
             * @memberof glacis.v1.ArtifactFile
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {glacis.v1.ArtifactFile & glacis.v1.ArtifactFile.$Shape} ArtifactFile
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            ArtifactFile.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.glacis.v1.ArtifactFile();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.name = value;
                            else
                                delete message.name;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.preamble = value;
                            else
                                delete message.preamble;
                            continue;
                        }
                    case 3: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.content = value;
                            else
                                delete message.content;
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            /**
             * Creates an ArtifactFile message from a plain object. Also converts values to their respective internal types.
             * @function fromObject
             * @memberof glacis.v1.ArtifactFile
             * @static
             * @param {Object.<string,*>} object Plain object
             * @returns {glacis.v1.ArtifactFile} ArtifactFile
             */
            ArtifactFile.fromObject = function (object, _depth) {
                if (object instanceof $root.glacis.v1.ArtifactFile)
                    return object;
                if (!$util.isObject(object))
                    throw $TypeError(".glacis.v1.ArtifactFile: object expected");
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let message = new $root.glacis.v1.ArtifactFile();
                if (object.name != null)
                    if (typeof object.name !== "string" || object.name.length)
                        message.name = $String(object.name);
                if (object.preamble != null)
                    if (typeof object.preamble !== "string" || object.preamble.length)
                        message.preamble = $String(object.preamble);
                if (object.content != null)
                    if (typeof object.content !== "string" || object.content.length)
                        message.content = $String(object.content);
                return message;
            };

            /**
             * Creates a plain object from an ArtifactFile message. Also converts values to other types if specified.
             * @function toObject
             * @memberof glacis.v1.ArtifactFile
             * @static
             * @param {glacis.v1.ArtifactFile} message ArtifactFile
             * @param {$protobuf.IConversionOptions} [options] Conversion options
             * @returns {Object.<string,*>} Plain object
             */
            ArtifactFile.toObject = function (message, options, _depth) {
                if (!options)
                    options = {};
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let object = {};
                if (options.defaults) {
                    object.name = "";
                    object.preamble = "";
                    object.content = "";
                }
                if (message.name != null && $Object.hasOwnProperty.call(message, "name"))
                    object.name = message.name;
                if (message.preamble != null && $Object.hasOwnProperty.call(message, "preamble"))
                    object.preamble = message.preamble;
                if (message.content != null && $Object.hasOwnProperty.call(message, "content"))
                    object.content = message.content;
                return object;
            };

            /**
             * Converts this ArtifactFile to JSON.
             * @function toJSON
             * @memberof glacis.v1.ArtifactFile
             * @instance
             * @returns {Object.<string,*>} JSON object
             */
            ArtifactFile.prototype.toJSON = function() {
                return ArtifactFile.toObject(this, $protobuf.util.toJSONOptions);
            };

            return ArtifactFile;
        })();

        v1.Slot = (function() {

            /**
             * Properties of a Slot.
             * @typedef {Object} glacis.v1.Slot.$Properties
             * @property {string|null} [name] Slot name
             * @property {string|null} [label] Slot label
             * @property {string|null} [kind] Slot kind
             * @property {string|null} [source] Slot source
             * @property {Array.<number>|null} [families] Slot families
             * @property {boolean|null} [blocks] Slot blocks
             * @property {boolean|null} [permits] Slot permits
             * @property {glacis.v1.TableOptions.$Properties|null} [table] Slot table
             * @property {Array.<glacis.v1.Lookup.$Properties>|null} [lookups] Slot lookups
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of a Slot.
             * @memberof glacis.v1
             * @interface ISlot
             * @augments glacis.v1.Slot.$Properties
             * @deprecated Use glacis.v1.Slot.$Properties instead.
             */

            /**
             * Shape of a Slot.
             * @typedef {glacis.v1.Slot.$Properties} glacis.v1.Slot.$Shape
             */

            /**
             * Constructs a new Slot.
             * @memberof glacis.v1
             * @classdesc Represents a Slot.
             * @constructor
             * @param {glacis.v1.Slot.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const Slot = function (properties) {
                this.families = [];
                this.lookups = [];
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * Slot name.
             * @member {string} name
             * @memberof glacis.v1.Slot
             * @instance
             */
            Slot.prototype.name = "";

            /**
             * Slot label.
             * @member {string} label
             * @memberof glacis.v1.Slot
             * @instance
             */
            Slot.prototype.label = "";

            /**
             * Slot kind.
             * @member {string} kind
             * @memberof glacis.v1.Slot
             * @instance
             */
            Slot.prototype.kind = "";

            /**
             * Slot source.
             * @member {string} source
             * @memberof glacis.v1.Slot
             * @instance
             */
            Slot.prototype.source = "";

            /**
             * Slot families.
             * @member {Array.<number>} families
             * @memberof glacis.v1.Slot
             * @instance
             */
            Slot.prototype.families = $util.emptyArray;

            /**
             * Slot blocks.
             * @member {boolean} blocks
             * @memberof glacis.v1.Slot
             * @instance
             */
            Slot.prototype.blocks = false;

            /**
             * Slot permits.
             * @member {boolean} permits
             * @memberof glacis.v1.Slot
             * @instance
             */
            Slot.prototype.permits = false;

            /**
             * Slot table.
             * @member {glacis.v1.TableOptions.$Properties|null|undefined} table
             * @memberof glacis.v1.Slot
             * @instance
             */
            Slot.prototype.table = null;

            /**
             * Slot lookups.
             * @member {Array.<glacis.v1.Lookup.$Properties>} lookups
             * @memberof glacis.v1.Slot
             * @instance
             */
            Slot.prototype.lookups = $util.emptyArray;

            /**
             * Encodes the specified Slot message. Does not implicitly {@link glacis.v1.Slot.verify|verify} messages.
             * @function encode
             * @memberof glacis.v1.Slot
             * @static
             * @param {glacis.v1.Slot.$Properties} message Slot message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            Slot.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.name != null && $Object.hasOwnProperty.call(message, "name") && message.name !== "")
                    writer.uint32(/* id 1, wireType 2 =*/10).string(message.name);
                if (message.label != null && $Object.hasOwnProperty.call(message, "label") && message.label !== "")
                    writer.uint32(/* id 2, wireType 2 =*/18).string(message.label);
                if (message.kind != null && $Object.hasOwnProperty.call(message, "kind") && message.kind !== "")
                    writer.uint32(/* id 3, wireType 2 =*/26).string(message.kind);
                if (message.source != null && $Object.hasOwnProperty.call(message, "source") && message.source !== "")
                    writer.uint32(/* id 4, wireType 2 =*/34).string(message.source);
                if (message.families != null && message.families.length)
                    writer.uint32(/* id 5, wireType 2 =*/42).uint32s(message.families);
                if (message.blocks != null && $Object.hasOwnProperty.call(message, "blocks") && message.blocks !== false)
                    writer.uint32(/* id 6, wireType 0 =*/48).bool(message.blocks);
                if (message.permits != null && $Object.hasOwnProperty.call(message, "permits") && message.permits !== false)
                    writer.uint32(/* id 7, wireType 0 =*/56).bool(message.permits);
                if (message.table != null && $Object.hasOwnProperty.call(message, "table"))
                    $root.glacis.v1.TableOptions.encode(message.table, writer.uint32(/* id 8, wireType 2 =*/66).fork(), _depth + 1).ldelim();
                if (message.lookups != null && message.lookups.length)
                    for (let i = 0; i < message.lookups.length; ++i)
                        $root.glacis.v1.Lookup.encode(message.lookups[i], writer.uint32(/* id 9, wireType 2 =*/74).fork(), _depth + 1).ldelim();
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes a Slot message from the specified reader or buffer.
             * @function decode
             * @memberof glacis.v1.Slot
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {glacis.v1.Slot & glacis.v1.Slot.$Shape} Slot
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            Slot.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.glacis.v1.Slot();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.name = value;
                            else
                                delete message.name;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.label = value;
                            else
                                delete message.label;
                            continue;
                        }
                    case 3: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.kind = value;
                            else
                                delete message.kind;
                            continue;
                        }
                    case 4: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.source = value;
                            else
                                delete message.source;
                            continue;
                        }
                    case 5: {
                            if (wireType === 2) {
                                if (!(message.families && message.families.length))
                                    message.families = [];
                                reader.uint32s(message.families);
                                continue;
                            }
                            if (wireType !== 0)
                                break;
                            if (!(message.families && message.families.length))
                                message.families = [];
                            message.families.push(reader.uint32());
                            continue;
                        }
                    case 6: {
                            if (wireType !== 0)
                                break;
                            if (value = reader.bool())
                                message.blocks = value;
                            else
                                delete message.blocks;
                            continue;
                        }
                    case 7: {
                            if (wireType !== 0)
                                break;
                            if (value = reader.bool())
                                message.permits = value;
                            else
                                delete message.permits;
                            continue;
                        }
                    case 8: {
                            if (wireType !== 2)
                                break;
                            message.table = $root.glacis.v1.TableOptions.decode(reader, reader.size(), $undefined, _depth + 1, message.table);
                            continue;
                        }
                    case 9: {
                            if (wireType !== 2)
                                break;
                            if (!(message.lookups && message.lookups.length))
                                message.lookups = [];
                            message.lookups.push($root.glacis.v1.Lookup.decode(reader, reader.size(), $undefined, _depth + 1));
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            /**
             * Creates a Slot message from a plain object. Also converts values to their respective internal types.
             * @function fromObject
             * @memberof glacis.v1.Slot
             * @static
             * @param {Object.<string,*>} object Plain object
             * @returns {glacis.v1.Slot} Slot
             */
            Slot.fromObject = function (object, _depth) {
                if (object instanceof $root.glacis.v1.Slot)
                    return object;
                if (!$util.isObject(object))
                    throw $TypeError(".glacis.v1.Slot: object expected");
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let message = new $root.glacis.v1.Slot();
                if (object.name != null)
                    if (typeof object.name !== "string" || object.name.length)
                        message.name = $String(object.name);
                if (object.label != null)
                    if (typeof object.label !== "string" || object.label.length)
                        message.label = $String(object.label);
                if (object.kind != null)
                    if (typeof object.kind !== "string" || object.kind.length)
                        message.kind = $String(object.kind);
                if (object.source != null)
                    if (typeof object.source !== "string" || object.source.length)
                        message.source = $String(object.source);
                if (object.families) {
                    if (!$Array.isArray(object.families))
                        throw $TypeError(".glacis.v1.Slot.families: array expected");
                    message.families = $Array(object.families.length);
                    for (let i = 0; i < object.families.length; ++i)
                        message.families[i] = object.families[i] >>> 0;
                }
                if (object.blocks != null)
                    if (object.blocks)
                        message.blocks = $Boolean(object.blocks);
                if (object.permits != null)
                    if (object.permits)
                        message.permits = $Boolean(object.permits);
                if (object.table != null) {
                    if (!$util.isObject(object.table))
                        throw $TypeError(".glacis.v1.Slot.table: object expected");
                    message.table = $root.glacis.v1.TableOptions.fromObject(object.table, _depth + 1);
                }
                if (object.lookups) {
                    if (!$Array.isArray(object.lookups))
                        throw $TypeError(".glacis.v1.Slot.lookups: array expected");
                    message.lookups = $Array(object.lookups.length);
                    for (let i = 0; i < object.lookups.length; ++i) {
                        if (!$util.isObject(object.lookups[i]))
                            throw $TypeError(".glacis.v1.Slot.lookups: object expected");
                        message.lookups[i] = $root.glacis.v1.Lookup.fromObject(object.lookups[i], _depth + 1);
                    }
                }
                return message;
            };

            /**
             * Creates a plain object from a Slot message. Also converts values to other types if specified.
             * @function toObject
             * @memberof glacis.v1.Slot
             * @static
             * @param {glacis.v1.Slot} message Slot
             * @param {$protobuf.IConversionOptions} [options] Conversion options
             * @returns {Object.<string,*>} Plain object
             */
            Slot.toObject = function (message, options, _depth) {
                if (!options)
                    options = {};
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let object = {};
                if (options.arrays || options.defaults) {
                    object.families = [];
                    object.lookups = [];
                }
                if (options.defaults) {
                    object.name = "";
                    object.label = "";
                    object.kind = "";
                    object.source = "";
                    object.blocks = false;
                    object.permits = false;
                    object.table = null;
                }
                if (message.name != null && $Object.hasOwnProperty.call(message, "name"))
                    object.name = message.name;
                if (message.label != null && $Object.hasOwnProperty.call(message, "label"))
                    object.label = message.label;
                if (message.kind != null && $Object.hasOwnProperty.call(message, "kind"))
                    object.kind = message.kind;
                if (message.source != null && $Object.hasOwnProperty.call(message, "source"))
                    object.source = message.source;
                if (message.families && message.families.length) {
                    object.families = $Array(message.families.length);
                    for (let j = 0; j < message.families.length; ++j)
                        object.families[j] = message.families[j];
                }
                if (message.blocks != null && $Object.hasOwnProperty.call(message, "blocks"))
                    object.blocks = message.blocks;
                if (message.permits != null && $Object.hasOwnProperty.call(message, "permits"))
                    object.permits = message.permits;
                if (message.table != null && $Object.hasOwnProperty.call(message, "table"))
                    object.table = $root.glacis.v1.TableOptions.toObject(message.table, options, _depth + 1);
                if (message.lookups && message.lookups.length) {
                    object.lookups = $Array(message.lookups.length);
                    for (let j = 0; j < message.lookups.length; ++j)
                        object.lookups[j] = $root.glacis.v1.Lookup.toObject(message.lookups[j], options, _depth + 1);
                }
                return object;
            };

            /**
             * Converts this Slot to JSON.
             * @function toJSON
             * @memberof glacis.v1.Slot
             * @instance
             * @returns {Object.<string,*>} JSON object
             */
            Slot.prototype.toJSON = function() {
                return Slot.toObject(this, $protobuf.util.toJSONOptions);
            };

            return Slot;
        })();

        v1.TableOptions = (function() {

            /**
             * Properties of a TableOptions.
             * @typedef {Object} glacis.v1.TableOptions.$Properties
             * @property {number|null} [refreshSeconds] TableOptions refreshSeconds
             * @property {string|null} [select] TableOptions select
             * @property {string|null} [filter] TableOptions filter
             * @property {boolean|null} [dropConnections] TableOptions dropConnections
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of a TableOptions.
             * @memberof glacis.v1
             * @interface ITableOptions
             * @augments glacis.v1.TableOptions.$Properties
             * @deprecated Use glacis.v1.TableOptions.$Properties instead.
             */

            /**
             * Shape of a TableOptions.
             * @typedef {glacis.v1.TableOptions.$Properties} glacis.v1.TableOptions.$Shape
             */

            /**
             * Constructs a new TableOptions.
             * @memberof glacis.v1
             * @classdesc Represents a TableOptions.
             * @constructor
             * @param {glacis.v1.TableOptions.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const TableOptions = function (properties) {
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * TableOptions refreshSeconds.
             * @member {number} refreshSeconds
             * @memberof glacis.v1.TableOptions
             * @instance
             */
            TableOptions.prototype.refreshSeconds = 0;

            /**
             * TableOptions select.
             * @member {string} select
             * @memberof glacis.v1.TableOptions
             * @instance
             */
            TableOptions.prototype.select = "";

            /**
             * TableOptions filter.
             * @member {string} filter
             * @memberof glacis.v1.TableOptions
             * @instance
             */
            TableOptions.prototype.filter = "";

            /**
             * TableOptions dropConnections.
             * @member {boolean} dropConnections
             * @memberof glacis.v1.TableOptions
             * @instance
             */
            TableOptions.prototype.dropConnections = false;

            /**
             * Encodes the specified TableOptions message. Does not implicitly {@link glacis.v1.TableOptions.verify|verify} messages.
             * @function encode
             * @memberof glacis.v1.TableOptions
             * @static
             * @param {glacis.v1.TableOptions.$Properties} message TableOptions message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            TableOptions.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.refreshSeconds != null && $Object.hasOwnProperty.call(message, "refreshSeconds") && message.refreshSeconds !== 0)
                    writer.uint32(/* id 1, wireType 0 =*/8).uint32(message.refreshSeconds);
                if (message.select != null && $Object.hasOwnProperty.call(message, "select") && message.select !== "")
                    writer.uint32(/* id 2, wireType 2 =*/18).string(message.select);
                if (message.filter != null && $Object.hasOwnProperty.call(message, "filter") && message.filter !== "")
                    writer.uint32(/* id 3, wireType 2 =*/26).string(message.filter);
                if (message.dropConnections != null && $Object.hasOwnProperty.call(message, "dropConnections") && message.dropConnections !== false)
                    writer.uint32(/* id 4, wireType 0 =*/32).bool(message.dropConnections);
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes a TableOptions message from the specified reader or buffer.
             * @function decode
             * @memberof glacis.v1.TableOptions
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {glacis.v1.TableOptions & glacis.v1.TableOptions.$Shape} TableOptions
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            TableOptions.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.glacis.v1.TableOptions();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 0)
                                break;
                            if (value = reader.uint32())
                                message.refreshSeconds = value;
                            else
                                delete message.refreshSeconds;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.select = value;
                            else
                                delete message.select;
                            continue;
                        }
                    case 3: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.filter = value;
                            else
                                delete message.filter;
                            continue;
                        }
                    case 4: {
                            if (wireType !== 0)
                                break;
                            if (value = reader.bool())
                                message.dropConnections = value;
                            else
                                delete message.dropConnections;
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            /**
             * Creates a TableOptions message from a plain object. Also converts values to their respective internal types.
             * @function fromObject
             * @memberof glacis.v1.TableOptions
             * @static
             * @param {Object.<string,*>} object Plain object
             * @returns {glacis.v1.TableOptions} TableOptions
             */
            TableOptions.fromObject = function (object, _depth) {
                if (object instanceof $root.glacis.v1.TableOptions)
                    return object;
                if (!$util.isObject(object))
                    throw $TypeError(".glacis.v1.TableOptions: object expected");
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let message = new $root.glacis.v1.TableOptions();
                if (object.refreshSeconds != null)
                    if ($Number(object.refreshSeconds) !== 0)
                        message.refreshSeconds = object.refreshSeconds >>> 0;
                if (object.select != null)
                    if (typeof object.select !== "string" || object.select.length)
                        message.select = $String(object.select);
                if (object.filter != null)
                    if (typeof object.filter !== "string" || object.filter.length)
                        message.filter = $String(object.filter);
                if (object.dropConnections != null)
                    if (object.dropConnections)
                        message.dropConnections = $Boolean(object.dropConnections);
                return message;
            };

            /**
             * Creates a plain object from a TableOptions message. Also converts values to other types if specified.
             * @function toObject
             * @memberof glacis.v1.TableOptions
             * @static
             * @param {glacis.v1.TableOptions} message TableOptions
             * @param {$protobuf.IConversionOptions} [options] Conversion options
             * @returns {Object.<string,*>} Plain object
             */
            TableOptions.toObject = function (message, options, _depth) {
                if (!options)
                    options = {};
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let object = {};
                if (options.defaults) {
                    object.refreshSeconds = 0;
                    object.select = "";
                    object.filter = "";
                    object.dropConnections = false;
                }
                if (message.refreshSeconds != null && $Object.hasOwnProperty.call(message, "refreshSeconds"))
                    object.refreshSeconds = message.refreshSeconds;
                if (message.select != null && $Object.hasOwnProperty.call(message, "select"))
                    object.select = message.select;
                if (message.filter != null && $Object.hasOwnProperty.call(message, "filter"))
                    object.filter = message.filter;
                if (message.dropConnections != null && $Object.hasOwnProperty.call(message, "dropConnections"))
                    object.dropConnections = message.dropConnections;
                return object;
            };

            /**
             * Converts this TableOptions to JSON.
             * @function toJSON
             * @memberof glacis.v1.TableOptions
             * @instance
             * @returns {Object.<string,*>} JSON object
             */
            TableOptions.prototype.toJSON = function() {
                return TableOptions.toObject(this, $protobuf.util.toJSONOptions);
            };

            return TableOptions;
        })();

        v1.Lookup = (function() {

            /**
             * Properties of a Lookup.
             * @typedef {Object} glacis.v1.Lookup.$Properties
             * @property {string|null} [chain] Lookup chain
             * @property {number|null} [family] Lookup family
             * @property {string|null} [field] Lookup field
             * @property {string|null} [onHit] Lookup onHit
             * @property {string|null} [onMiss] Lookup onMiss
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of a Lookup.
             * @memberof glacis.v1
             * @interface ILookup
             * @augments glacis.v1.Lookup.$Properties
             * @deprecated Use glacis.v1.Lookup.$Properties instead.
             */

            /**
             * Shape of a Lookup.
             * @typedef {glacis.v1.Lookup.$Properties} glacis.v1.Lookup.$Shape
             */

            /**
             * Constructs a new Lookup.
             * @memberof glacis.v1
             * @classdesc Represents a Lookup.
             * @constructor
             * @param {glacis.v1.Lookup.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const Lookup = function (properties) {
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * Lookup chain.
             * @member {string} chain
             * @memberof glacis.v1.Lookup
             * @instance
             */
            Lookup.prototype.chain = "";

            /**
             * Lookup family.
             * @member {number} family
             * @memberof glacis.v1.Lookup
             * @instance
             */
            Lookup.prototype.family = 0;

            /**
             * Lookup field.
             * @member {string} field
             * @memberof glacis.v1.Lookup
             * @instance
             */
            Lookup.prototype.field = "";

            /**
             * Lookup onHit.
             * @member {string} onHit
             * @memberof glacis.v1.Lookup
             * @instance
             */
            Lookup.prototype.onHit = "";

            /**
             * Lookup onMiss.
             * @member {string} onMiss
             * @memberof glacis.v1.Lookup
             * @instance
             */
            Lookup.prototype.onMiss = "";

            /**
             * Encodes the specified Lookup message. Does not implicitly {@link glacis.v1.Lookup.verify|verify} messages.
             * @function encode
             * @memberof glacis.v1.Lookup
             * @static
             * @param {glacis.v1.Lookup.$Properties} message Lookup message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            Lookup.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.chain != null && $Object.hasOwnProperty.call(message, "chain") && message.chain !== "")
                    writer.uint32(/* id 1, wireType 2 =*/10).string(message.chain);
                if (message.family != null && $Object.hasOwnProperty.call(message, "family") && message.family !== 0)
                    writer.uint32(/* id 2, wireType 0 =*/16).uint32(message.family);
                if (message.field != null && $Object.hasOwnProperty.call(message, "field") && message.field !== "")
                    writer.uint32(/* id 3, wireType 2 =*/26).string(message.field);
                if (message.onHit != null && $Object.hasOwnProperty.call(message, "onHit") && message.onHit !== "")
                    writer.uint32(/* id 4, wireType 2 =*/34).string(message.onHit);
                if (message.onMiss != null && $Object.hasOwnProperty.call(message, "onMiss") && message.onMiss !== "")
                    writer.uint32(/* id 5, wireType 2 =*/42).string(message.onMiss);
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes a Lookup message from the specified reader or buffer.
             * @function decode
             * @memberof glacis.v1.Lookup
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {glacis.v1.Lookup & glacis.v1.Lookup.$Shape} Lookup
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            Lookup.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.glacis.v1.Lookup();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.chain = value;
                            else
                                delete message.chain;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 0)
                                break;
                            if (value = reader.uint32())
                                message.family = value;
                            else
                                delete message.family;
                            continue;
                        }
                    case 3: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.field = value;
                            else
                                delete message.field;
                            continue;
                        }
                    case 4: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.onHit = value;
                            else
                                delete message.onHit;
                            continue;
                        }
                    case 5: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.onMiss = value;
                            else
                                delete message.onMiss;
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            /**
             * Creates a Lookup message from a plain object. Also converts values to their respective internal types.
             * @function fromObject
             * @memberof glacis.v1.Lookup
             * @static
             * @param {Object.<string,*>} object Plain object
             * @returns {glacis.v1.Lookup} Lookup
             */
            Lookup.fromObject = function (object, _depth) {
                if (object instanceof $root.glacis.v1.Lookup)
                    return object;
                if (!$util.isObject(object))
                    throw $TypeError(".glacis.v1.Lookup: object expected");
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let message = new $root.glacis.v1.Lookup();
                if (object.chain != null)
                    if (typeof object.chain !== "string" || object.chain.length)
                        message.chain = $String(object.chain);
                if (object.family != null)
                    if ($Number(object.family) !== 0)
                        message.family = object.family >>> 0;
                if (object.field != null)
                    if (typeof object.field !== "string" || object.field.length)
                        message.field = $String(object.field);
                if (object.onHit != null)
                    if (typeof object.onHit !== "string" || object.onHit.length)
                        message.onHit = $String(object.onHit);
                if (object.onMiss != null)
                    if (typeof object.onMiss !== "string" || object.onMiss.length)
                        message.onMiss = $String(object.onMiss);
                return message;
            };

            /**
             * Creates a plain object from a Lookup message. Also converts values to other types if specified.
             * @function toObject
             * @memberof glacis.v1.Lookup
             * @static
             * @param {glacis.v1.Lookup} message Lookup
             * @param {$protobuf.IConversionOptions} [options] Conversion options
             * @returns {Object.<string,*>} Plain object
             */
            Lookup.toObject = function (message, options, _depth) {
                if (!options)
                    options = {};
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let object = {};
                if (options.defaults) {
                    object.chain = "";
                    object.family = 0;
                    object.field = "";
                    object.onHit = "";
                    object.onMiss = "";
                }
                if (message.chain != null && $Object.hasOwnProperty.call(message, "chain"))
                    object.chain = message.chain;
                if (message.family != null && $Object.hasOwnProperty.call(message, "family"))
                    object.family = message.family;
                if (message.field != null && $Object.hasOwnProperty.call(message, "field"))
                    object.field = message.field;
                if (message.onHit != null && $Object.hasOwnProperty.call(message, "onHit"))
                    object.onHit = message.onHit;
                if (message.onMiss != null && $Object.hasOwnProperty.call(message, "onMiss"))
                    object.onMiss = message.onMiss;
                return object;
            };

            /**
             * Converts this Lookup to JSON.
             * @function toJSON
             * @memberof glacis.v1.Lookup
             * @instance
             * @returns {Object.<string,*>} JSON object
             */
            Lookup.prototype.toJSON = function() {
                return Lookup.toObject(this, $protobuf.util.toJSONOptions);
            };

            return Lookup;
        })();

        v1.Counter = (function() {

            /**
             * Properties of a Counter.
             * @typedef {Object} glacis.v1.Counter.$Properties
             * @property {string|null} [name] Counter name
             * @property {string|null} [ruleId] Counter ruleId
             * @property {string|null} [ruleSet] Counter ruleSet
             * @property {number|null} [position] Counter position
             * @property {string|null} [action] Counter action
             * @property {string|null} [label] Counter label
             * @property {string|null} [accountingName] Counter accountingName
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of a Counter.
             * @memberof glacis.v1
             * @interface ICounter
             * @augments glacis.v1.Counter.$Properties
             * @deprecated Use glacis.v1.Counter.$Properties instead.
             */

            /**
             * Shape of a Counter.
             * @typedef {glacis.v1.Counter.$Properties} glacis.v1.Counter.$Shape
             */

            /**
             * Constructs a new Counter.
             * @memberof glacis.v1
             * @classdesc Represents a Counter.
             * @constructor
             * @param {glacis.v1.Counter.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const Counter = function (properties) {
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * Counter name.
             * @member {string} name
             * @memberof glacis.v1.Counter
             * @instance
             */
            Counter.prototype.name = "";

            /**
             * Counter ruleId.
             * @member {string} ruleId
             * @memberof glacis.v1.Counter
             * @instance
             */
            Counter.prototype.ruleId = "";

            /**
             * Counter ruleSet.
             * @member {string} ruleSet
             * @memberof glacis.v1.Counter
             * @instance
             */
            Counter.prototype.ruleSet = "";

            /**
             * Counter position.
             * @member {number} position
             * @memberof glacis.v1.Counter
             * @instance
             */
            Counter.prototype.position = 0;

            /**
             * Counter action.
             * @member {string} action
             * @memberof glacis.v1.Counter
             * @instance
             */
            Counter.prototype.action = "";

            /**
             * Counter label.
             * @member {string} label
             * @memberof glacis.v1.Counter
             * @instance
             */
            Counter.prototype.label = "";

            /**
             * Counter accountingName.
             * @member {string} accountingName
             * @memberof glacis.v1.Counter
             * @instance
             */
            Counter.prototype.accountingName = "";

            /**
             * Encodes the specified Counter message. Does not implicitly {@link glacis.v1.Counter.verify|verify} messages.
             * @function encode
             * @memberof glacis.v1.Counter
             * @static
             * @param {glacis.v1.Counter.$Properties} message Counter message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            Counter.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.name != null && $Object.hasOwnProperty.call(message, "name") && message.name !== "")
                    writer.uint32(/* id 1, wireType 2 =*/10).string(message.name);
                if (message.ruleId != null && $Object.hasOwnProperty.call(message, "ruleId") && message.ruleId !== "")
                    writer.uint32(/* id 2, wireType 2 =*/18).string(message.ruleId);
                if (message.ruleSet != null && $Object.hasOwnProperty.call(message, "ruleSet") && message.ruleSet !== "")
                    writer.uint32(/* id 3, wireType 2 =*/26).string(message.ruleSet);
                if (message.position != null && $Object.hasOwnProperty.call(message, "position") && message.position !== 0)
                    writer.uint32(/* id 4, wireType 0 =*/32).int32(message.position);
                if (message.action != null && $Object.hasOwnProperty.call(message, "action") && message.action !== "")
                    writer.uint32(/* id 5, wireType 2 =*/42).string(message.action);
                if (message.label != null && $Object.hasOwnProperty.call(message, "label") && message.label !== "")
                    writer.uint32(/* id 6, wireType 2 =*/50).string(message.label);
                if (message.accountingName != null && $Object.hasOwnProperty.call(message, "accountingName") && message.accountingName !== "")
                    writer.uint32(/* id 7, wireType 2 =*/58).string(message.accountingName);
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes a Counter message from the specified reader or buffer.
             * @function decode
             * @memberof glacis.v1.Counter
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {glacis.v1.Counter & glacis.v1.Counter.$Shape} Counter
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            Counter.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.glacis.v1.Counter();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.name = value;
                            else
                                delete message.name;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.ruleId = value;
                            else
                                delete message.ruleId;
                            continue;
                        }
                    case 3: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.ruleSet = value;
                            else
                                delete message.ruleSet;
                            continue;
                        }
                    case 4: {
                            if (wireType !== 0)
                                break;
                            if (value = reader.int32())
                                message.position = value;
                            else
                                delete message.position;
                            continue;
                        }
                    case 5: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.action = value;
                            else
                                delete message.action;
                            continue;
                        }
                    case 6: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.label = value;
                            else
                                delete message.label;
                            continue;
                        }
                    case 7: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.accountingName = value;
                            else
                                delete message.accountingName;
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            /**
             * Creates a Counter message from a plain object. Also converts values to their respective internal types.
             * @function fromObject
             * @memberof glacis.v1.Counter
             * @static
             * @param {Object.<string,*>} object Plain object
             * @returns {glacis.v1.Counter} Counter
             */
            Counter.fromObject = function (object, _depth) {
                if (object instanceof $root.glacis.v1.Counter)
                    return object;
                if (!$util.isObject(object))
                    throw $TypeError(".glacis.v1.Counter: object expected");
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let message = new $root.glacis.v1.Counter();
                if (object.name != null)
                    if (typeof object.name !== "string" || object.name.length)
                        message.name = $String(object.name);
                if (object.ruleId != null)
                    if (typeof object.ruleId !== "string" || object.ruleId.length)
                        message.ruleId = $String(object.ruleId);
                if (object.ruleSet != null)
                    if (typeof object.ruleSet !== "string" || object.ruleSet.length)
                        message.ruleSet = $String(object.ruleSet);
                if (object.position != null)
                    if ($Number(object.position) !== 0)
                        message.position = object.position | 0;
                if (object.action != null)
                    if (typeof object.action !== "string" || object.action.length)
                        message.action = $String(object.action);
                if (object.label != null)
                    if (typeof object.label !== "string" || object.label.length)
                        message.label = $String(object.label);
                if (object.accountingName != null)
                    if (typeof object.accountingName !== "string" || object.accountingName.length)
                        message.accountingName = $String(object.accountingName);
                return message;
            };

            /**
             * Creates a plain object from a Counter message. Also converts values to other types if specified.
             * @function toObject
             * @memberof glacis.v1.Counter
             * @static
             * @param {glacis.v1.Counter} message Counter
             * @param {$protobuf.IConversionOptions} [options] Conversion options
             * @returns {Object.<string,*>} Plain object
             */
            Counter.toObject = function (message, options, _depth) {
                if (!options)
                    options = {};
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let object = {};
                if (options.defaults) {
                    object.name = "";
                    object.ruleId = "";
                    object.ruleSet = "";
                    object.position = 0;
                    object.action = "";
                    object.label = "";
                    object.accountingName = "";
                }
                if (message.name != null && $Object.hasOwnProperty.call(message, "name"))
                    object.name = message.name;
                if (message.ruleId != null && $Object.hasOwnProperty.call(message, "ruleId"))
                    object.ruleId = message.ruleId;
                if (message.ruleSet != null && $Object.hasOwnProperty.call(message, "ruleSet"))
                    object.ruleSet = message.ruleSet;
                if (message.position != null && $Object.hasOwnProperty.call(message, "position"))
                    object.position = message.position;
                if (message.action != null && $Object.hasOwnProperty.call(message, "action"))
                    object.action = message.action;
                if (message.label != null && $Object.hasOwnProperty.call(message, "label"))
                    object.label = message.label;
                if (message.accountingName != null && $Object.hasOwnProperty.call(message, "accountingName"))
                    object.accountingName = message.accountingName;
                return object;
            };

            /**
             * Converts this Counter to JSON.
             * @function toJSON
             * @memberof glacis.v1.Counter
             * @instance
             * @returns {Object.<string,*>} JSON object
             */
            Counter.prototype.toJSON = function() {
                return Counter.toObject(this, $protobuf.util.toJSONOptions);
            };

            return Counter;
        })();

        v1.HostSettings = (function() {

            /**
             * Properties of a HostSettings.
             * @typedef {Object} glacis.v1.HostSettings.$Properties
             * @property {Array.<glacis.v1.KernelSetting.$Properties>|null} [kernel] HostSettings kernel
             * @property {Array.<glacis.v1.ExtraAddress.$Properties>|null} [addresses] HostSettings addresses
             * @property {Array.<glacis.v1.Route.$Properties>|null} [routes] HostSettings routes
             * @property {Array.<glacis.v1.MarkRoute.$Properties>|null} [markRoutes] HostSettings markRoutes
             * @property {Array.<glacis.v1.Script.$Properties>|null} [scripts] HostSettings scripts
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of a HostSettings.
             * @memberof glacis.v1
             * @interface IHostSettings
             * @augments glacis.v1.HostSettings.$Properties
             * @deprecated Use glacis.v1.HostSettings.$Properties instead.
             */

            /**
             * Shape of a HostSettings.
             * @typedef {glacis.v1.HostSettings.$Properties} glacis.v1.HostSettings.$Shape
             */

            /**
             * Constructs a new HostSettings.
             * @memberof glacis.v1
             * @classdesc Represents a HostSettings.
             * @constructor
             * @param {glacis.v1.HostSettings.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const HostSettings = function (properties) {
                this.kernel = [];
                this.addresses = [];
                this.routes = [];
                this.markRoutes = [];
                this.scripts = [];
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * HostSettings kernel.
             * @member {Array.<glacis.v1.KernelSetting.$Properties>} kernel
             * @memberof glacis.v1.HostSettings
             * @instance
             */
            HostSettings.prototype.kernel = $util.emptyArray;

            /**
             * HostSettings addresses.
             * @member {Array.<glacis.v1.ExtraAddress.$Properties>} addresses
             * @memberof glacis.v1.HostSettings
             * @instance
             */
            HostSettings.prototype.addresses = $util.emptyArray;

            /**
             * HostSettings routes.
             * @member {Array.<glacis.v1.Route.$Properties>} routes
             * @memberof glacis.v1.HostSettings
             * @instance
             */
            HostSettings.prototype.routes = $util.emptyArray;

            /**
             * HostSettings markRoutes.
             * @member {Array.<glacis.v1.MarkRoute.$Properties>} markRoutes
             * @memberof glacis.v1.HostSettings
             * @instance
             */
            HostSettings.prototype.markRoutes = $util.emptyArray;

            /**
             * HostSettings scripts.
             * @member {Array.<glacis.v1.Script.$Properties>} scripts
             * @memberof glacis.v1.HostSettings
             * @instance
             */
            HostSettings.prototype.scripts = $util.emptyArray;

            /**
             * Encodes the specified HostSettings message. Does not implicitly {@link glacis.v1.HostSettings.verify|verify} messages.
             * @function encode
             * @memberof glacis.v1.HostSettings
             * @static
             * @param {glacis.v1.HostSettings.$Properties} message HostSettings message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            HostSettings.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.kernel != null && message.kernel.length)
                    for (let i = 0; i < message.kernel.length; ++i)
                        $root.glacis.v1.KernelSetting.encode(message.kernel[i], writer.uint32(/* id 1, wireType 2 =*/10).fork(), _depth + 1).ldelim();
                if (message.addresses != null && message.addresses.length)
                    for (let i = 0; i < message.addresses.length; ++i)
                        $root.glacis.v1.ExtraAddress.encode(message.addresses[i], writer.uint32(/* id 2, wireType 2 =*/18).fork(), _depth + 1).ldelim();
                if (message.routes != null && message.routes.length)
                    for (let i = 0; i < message.routes.length; ++i)
                        $root.glacis.v1.Route.encode(message.routes[i], writer.uint32(/* id 3, wireType 2 =*/26).fork(), _depth + 1).ldelim();
                if (message.markRoutes != null && message.markRoutes.length)
                    for (let i = 0; i < message.markRoutes.length; ++i)
                        $root.glacis.v1.MarkRoute.encode(message.markRoutes[i], writer.uint32(/* id 4, wireType 2 =*/34).fork(), _depth + 1).ldelim();
                if (message.scripts != null && message.scripts.length)
                    for (let i = 0; i < message.scripts.length; ++i)
                        $root.glacis.v1.Script.encode(message.scripts[i], writer.uint32(/* id 5, wireType 2 =*/42).fork(), _depth + 1).ldelim();
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes a HostSettings message from the specified reader or buffer.
             * @function decode
             * @memberof glacis.v1.HostSettings
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {glacis.v1.HostSettings & glacis.v1.HostSettings.$Shape} HostSettings
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            HostSettings.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.glacis.v1.HostSettings();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            if (!(message.kernel && message.kernel.length))
                                message.kernel = [];
                            message.kernel.push($root.glacis.v1.KernelSetting.decode(reader, reader.size(), $undefined, _depth + 1));
                            continue;
                        }
                    case 2: {
                            if (wireType !== 2)
                                break;
                            if (!(message.addresses && message.addresses.length))
                                message.addresses = [];
                            message.addresses.push($root.glacis.v1.ExtraAddress.decode(reader, reader.size(), $undefined, _depth + 1));
                            continue;
                        }
                    case 3: {
                            if (wireType !== 2)
                                break;
                            if (!(message.routes && message.routes.length))
                                message.routes = [];
                            message.routes.push($root.glacis.v1.Route.decode(reader, reader.size(), $undefined, _depth + 1));
                            continue;
                        }
                    case 4: {
                            if (wireType !== 2)
                                break;
                            if (!(message.markRoutes && message.markRoutes.length))
                                message.markRoutes = [];
                            message.markRoutes.push($root.glacis.v1.MarkRoute.decode(reader, reader.size(), $undefined, _depth + 1));
                            continue;
                        }
                    case 5: {
                            if (wireType !== 2)
                                break;
                            if (!(message.scripts && message.scripts.length))
                                message.scripts = [];
                            message.scripts.push($root.glacis.v1.Script.decode(reader, reader.size(), $undefined, _depth + 1));
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            /**
             * Creates a HostSettings message from a plain object. Also converts values to their respective internal types.
             * @function fromObject
             * @memberof glacis.v1.HostSettings
             * @static
             * @param {Object.<string,*>} object Plain object
             * @returns {glacis.v1.HostSettings} HostSettings
             */
            HostSettings.fromObject = function (object, _depth) {
                if (object instanceof $root.glacis.v1.HostSettings)
                    return object;
                if (!$util.isObject(object))
                    throw $TypeError(".glacis.v1.HostSettings: object expected");
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let message = new $root.glacis.v1.HostSettings();
                if (object.kernel) {
                    if (!$Array.isArray(object.kernel))
                        throw $TypeError(".glacis.v1.HostSettings.kernel: array expected");
                    message.kernel = $Array(object.kernel.length);
                    for (let i = 0; i < object.kernel.length; ++i) {
                        if (!$util.isObject(object.kernel[i]))
                            throw $TypeError(".glacis.v1.HostSettings.kernel: object expected");
                        message.kernel[i] = $root.glacis.v1.KernelSetting.fromObject(object.kernel[i], _depth + 1);
                    }
                }
                if (object.addresses) {
                    if (!$Array.isArray(object.addresses))
                        throw $TypeError(".glacis.v1.HostSettings.addresses: array expected");
                    message.addresses = $Array(object.addresses.length);
                    for (let i = 0; i < object.addresses.length; ++i) {
                        if (!$util.isObject(object.addresses[i]))
                            throw $TypeError(".glacis.v1.HostSettings.addresses: object expected");
                        message.addresses[i] = $root.glacis.v1.ExtraAddress.fromObject(object.addresses[i], _depth + 1);
                    }
                }
                if (object.routes) {
                    if (!$Array.isArray(object.routes))
                        throw $TypeError(".glacis.v1.HostSettings.routes: array expected");
                    message.routes = $Array(object.routes.length);
                    for (let i = 0; i < object.routes.length; ++i) {
                        if (!$util.isObject(object.routes[i]))
                            throw $TypeError(".glacis.v1.HostSettings.routes: object expected");
                        message.routes[i] = $root.glacis.v1.Route.fromObject(object.routes[i], _depth + 1);
                    }
                }
                if (object.markRoutes) {
                    if (!$Array.isArray(object.markRoutes))
                        throw $TypeError(".glacis.v1.HostSettings.markRoutes: array expected");
                    message.markRoutes = $Array(object.markRoutes.length);
                    for (let i = 0; i < object.markRoutes.length; ++i) {
                        if (!$util.isObject(object.markRoutes[i]))
                            throw $TypeError(".glacis.v1.HostSettings.markRoutes: object expected");
                        message.markRoutes[i] = $root.glacis.v1.MarkRoute.fromObject(object.markRoutes[i], _depth + 1);
                    }
                }
                if (object.scripts) {
                    if (!$Array.isArray(object.scripts))
                        throw $TypeError(".glacis.v1.HostSettings.scripts: array expected");
                    message.scripts = $Array(object.scripts.length);
                    for (let i = 0; i < object.scripts.length; ++i) {
                        if (!$util.isObject(object.scripts[i]))
                            throw $TypeError(".glacis.v1.HostSettings.scripts: object expected");
                        message.scripts[i] = $root.glacis.v1.Script.fromObject(object.scripts[i], _depth + 1);
                    }
                }
                return message;
            };

            /**
             * Creates a plain object from a HostSettings message. Also converts values to other types if specified.
             * @function toObject
             * @memberof glacis.v1.HostSettings
             * @static
             * @param {glacis.v1.HostSettings} message HostSettings
             * @param {$protobuf.IConversionOptions} [options] Conversion options
             * @returns {Object.<string,*>} Plain object
             */
            HostSettings.toObject = function (message, options, _depth) {
                if (!options)
                    options = {};
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let object = {};
                if (options.arrays || options.defaults) {
                    object.kernel = [];
                    object.addresses = [];
                    object.routes = [];
                    object.markRoutes = [];
                    object.scripts = [];
                }
                if (message.kernel && message.kernel.length) {
                    object.kernel = $Array(message.kernel.length);
                    for (let j = 0; j < message.kernel.length; ++j)
                        object.kernel[j] = $root.glacis.v1.KernelSetting.toObject(message.kernel[j], options, _depth + 1);
                }
                if (message.addresses && message.addresses.length) {
                    object.addresses = $Array(message.addresses.length);
                    for (let j = 0; j < message.addresses.length; ++j)
                        object.addresses[j] = $root.glacis.v1.ExtraAddress.toObject(message.addresses[j], options, _depth + 1);
                }
                if (message.routes && message.routes.length) {
                    object.routes = $Array(message.routes.length);
                    for (let j = 0; j < message.routes.length; ++j)
                        object.routes[j] = $root.glacis.v1.Route.toObject(message.routes[j], options, _depth + 1);
                }
                if (message.markRoutes && message.markRoutes.length) {
                    object.markRoutes = $Array(message.markRoutes.length);
                    for (let j = 0; j < message.markRoutes.length; ++j)
                        object.markRoutes[j] = $root.glacis.v1.MarkRoute.toObject(message.markRoutes[j], options, _depth + 1);
                }
                if (message.scripts && message.scripts.length) {
                    object.scripts = $Array(message.scripts.length);
                    for (let j = 0; j < message.scripts.length; ++j)
                        object.scripts[j] = $root.glacis.v1.Script.toObject(message.scripts[j], options, _depth + 1);
                }
                return object;
            };

            /**
             * Converts this HostSettings to JSON.
             * @function toJSON
             * @memberof glacis.v1.HostSettings
             * @instance
             * @returns {Object.<string,*>} JSON object
             */
            HostSettings.prototype.toJSON = function() {
                return HostSettings.toObject(this, $protobuf.util.toJSONOptions);
            };

            return HostSettings;
        })();

        v1.KernelSetting = (function() {

            /**
             * Properties of a KernelSetting.
             * @typedef {Object} glacis.v1.KernelSetting.$Properties
             * @property {string|null} [key] KernelSetting key
             * @property {string|null} [value] KernelSetting value
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of a KernelSetting.
             * @memberof glacis.v1
             * @interface IKernelSetting
             * @augments glacis.v1.KernelSetting.$Properties
             * @deprecated Use glacis.v1.KernelSetting.$Properties instead.
             */

            /**
             * Shape of a KernelSetting.
             * @typedef {glacis.v1.KernelSetting.$Properties} glacis.v1.KernelSetting.$Shape
             */

            /**
             * Constructs a new KernelSetting.
             * @memberof glacis.v1
             * @classdesc Represents a KernelSetting.
             * @constructor
             * @param {glacis.v1.KernelSetting.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const KernelSetting = function (properties) {
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * KernelSetting key.
             * @member {string} key
             * @memberof glacis.v1.KernelSetting
             * @instance
             */
            KernelSetting.prototype.key = "";

            /**
             * KernelSetting value.
             * @member {string} value
             * @memberof glacis.v1.KernelSetting
             * @instance
             */
            KernelSetting.prototype.value = "";

            /**
             * Encodes the specified KernelSetting message. Does not implicitly {@link glacis.v1.KernelSetting.verify|verify} messages.
             * @function encode
             * @memberof glacis.v1.KernelSetting
             * @static
             * @param {glacis.v1.KernelSetting.$Properties} message KernelSetting message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            KernelSetting.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.key != null && $Object.hasOwnProperty.call(message, "key") && message.key !== "")
                    writer.uint32(/* id 1, wireType 2 =*/10).string(message.key);
                if (message.value != null && $Object.hasOwnProperty.call(message, "value") && message.value !== "")
                    writer.uint32(/* id 2, wireType 2 =*/18).string(message.value);
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes a KernelSetting message from the specified reader or buffer.
             * @function decode
             * @memberof glacis.v1.KernelSetting
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {glacis.v1.KernelSetting & glacis.v1.KernelSetting.$Shape} KernelSetting
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            KernelSetting.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.glacis.v1.KernelSetting();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.key = value;
                            else
                                delete message.key;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.value = value;
                            else
                                delete message.value;
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            /**
             * Creates a KernelSetting message from a plain object. Also converts values to their respective internal types.
             * @function fromObject
             * @memberof glacis.v1.KernelSetting
             * @static
             * @param {Object.<string,*>} object Plain object
             * @returns {glacis.v1.KernelSetting} KernelSetting
             */
            KernelSetting.fromObject = function (object, _depth) {
                if (object instanceof $root.glacis.v1.KernelSetting)
                    return object;
                if (!$util.isObject(object))
                    throw $TypeError(".glacis.v1.KernelSetting: object expected");
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let message = new $root.glacis.v1.KernelSetting();
                if (object.key != null)
                    if (typeof object.key !== "string" || object.key.length)
                        message.key = $String(object.key);
                if (object.value != null)
                    if (typeof object.value !== "string" || object.value.length)
                        message.value = $String(object.value);
                return message;
            };

            /**
             * Creates a plain object from a KernelSetting message. Also converts values to other types if specified.
             * @function toObject
             * @memberof glacis.v1.KernelSetting
             * @static
             * @param {glacis.v1.KernelSetting} message KernelSetting
             * @param {$protobuf.IConversionOptions} [options] Conversion options
             * @returns {Object.<string,*>} Plain object
             */
            KernelSetting.toObject = function (message, options, _depth) {
                if (!options)
                    options = {};
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let object = {};
                if (options.defaults) {
                    object.key = "";
                    object.value = "";
                }
                if (message.key != null && $Object.hasOwnProperty.call(message, "key"))
                    object.key = message.key;
                if (message.value != null && $Object.hasOwnProperty.call(message, "value"))
                    object.value = message.value;
                return object;
            };

            /**
             * Converts this KernelSetting to JSON.
             * @function toJSON
             * @memberof glacis.v1.KernelSetting
             * @instance
             * @returns {Object.<string,*>} JSON object
             */
            KernelSetting.prototype.toJSON = function() {
                return KernelSetting.toObject(this, $protobuf.util.toJSONOptions);
            };

            return KernelSetting;
        })();

        v1.ExtraAddress = (function() {

            /**
             * Properties of an ExtraAddress.
             * @typedef {Object} glacis.v1.ExtraAddress.$Properties
             * @property {string|null} [address] ExtraAddress address
             * @property {string|null} [device] ExtraAddress device
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of an ExtraAddress.
             * @memberof glacis.v1
             * @interface IExtraAddress
             * @augments glacis.v1.ExtraAddress.$Properties
             * @deprecated Use glacis.v1.ExtraAddress.$Properties instead.
             */

            /**
             * Shape of an ExtraAddress.
             * @typedef {glacis.v1.ExtraAddress.$Properties} glacis.v1.ExtraAddress.$Shape
             */

            /**
             * Constructs a new ExtraAddress.
             * @memberof glacis.v1
             * @classdesc Represents an ExtraAddress.
             * @constructor
             * @param {glacis.v1.ExtraAddress.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const ExtraAddress = function (properties) {
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * ExtraAddress address.
             * @member {string} address
             * @memberof glacis.v1.ExtraAddress
             * @instance
             */
            ExtraAddress.prototype.address = "";

            /**
             * ExtraAddress device.
             * @member {string} device
             * @memberof glacis.v1.ExtraAddress
             * @instance
             */
            ExtraAddress.prototype.device = "";

            /**
             * Encodes the specified ExtraAddress message. Does not implicitly {@link glacis.v1.ExtraAddress.verify|verify} messages.
             * @function encode
             * @memberof glacis.v1.ExtraAddress
             * @static
             * @param {glacis.v1.ExtraAddress.$Properties} message ExtraAddress message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            ExtraAddress.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.address != null && $Object.hasOwnProperty.call(message, "address") && message.address !== "")
                    writer.uint32(/* id 1, wireType 2 =*/10).string(message.address);
                if (message.device != null && $Object.hasOwnProperty.call(message, "device") && message.device !== "")
                    writer.uint32(/* id 2, wireType 2 =*/18).string(message.device);
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes an ExtraAddress message from the specified reader or buffer.
             * @function decode
             * @memberof glacis.v1.ExtraAddress
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {glacis.v1.ExtraAddress & glacis.v1.ExtraAddress.$Shape} ExtraAddress
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            ExtraAddress.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.glacis.v1.ExtraAddress();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.address = value;
                            else
                                delete message.address;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.device = value;
                            else
                                delete message.device;
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            /**
             * Creates an ExtraAddress message from a plain object. Also converts values to their respective internal types.
             * @function fromObject
             * @memberof glacis.v1.ExtraAddress
             * @static
             * @param {Object.<string,*>} object Plain object
             * @returns {glacis.v1.ExtraAddress} ExtraAddress
             */
            ExtraAddress.fromObject = function (object, _depth) {
                if (object instanceof $root.glacis.v1.ExtraAddress)
                    return object;
                if (!$util.isObject(object))
                    throw $TypeError(".glacis.v1.ExtraAddress: object expected");
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let message = new $root.glacis.v1.ExtraAddress();
                if (object.address != null)
                    if (typeof object.address !== "string" || object.address.length)
                        message.address = $String(object.address);
                if (object.device != null)
                    if (typeof object.device !== "string" || object.device.length)
                        message.device = $String(object.device);
                return message;
            };

            /**
             * Creates a plain object from an ExtraAddress message. Also converts values to other types if specified.
             * @function toObject
             * @memberof glacis.v1.ExtraAddress
             * @static
             * @param {glacis.v1.ExtraAddress} message ExtraAddress
             * @param {$protobuf.IConversionOptions} [options] Conversion options
             * @returns {Object.<string,*>} Plain object
             */
            ExtraAddress.toObject = function (message, options, _depth) {
                if (!options)
                    options = {};
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let object = {};
                if (options.defaults) {
                    object.address = "";
                    object.device = "";
                }
                if (message.address != null && $Object.hasOwnProperty.call(message, "address"))
                    object.address = message.address;
                if (message.device != null && $Object.hasOwnProperty.call(message, "device"))
                    object.device = message.device;
                return object;
            };

            /**
             * Converts this ExtraAddress to JSON.
             * @function toJSON
             * @memberof glacis.v1.ExtraAddress
             * @instance
             * @returns {Object.<string,*>} JSON object
             */
            ExtraAddress.prototype.toJSON = function() {
                return ExtraAddress.toObject(this, $protobuf.util.toJSONOptions);
            };

            return ExtraAddress;
        })();

        v1.NextHop = (function() {

            /**
             * Properties of a NextHop.
             * @typedef {Object} glacis.v1.NextHop.$Properties
             * @property {string|null} [gateway] NextHop gateway
             * @property {string|null} [device] NextHop device
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of a NextHop.
             * @memberof glacis.v1
             * @interface INextHop
             * @augments glacis.v1.NextHop.$Properties
             * @deprecated Use glacis.v1.NextHop.$Properties instead.
             */

            /**
             * Shape of a NextHop.
             * @typedef {glacis.v1.NextHop.$Properties} glacis.v1.NextHop.$Shape
             */

            /**
             * Constructs a new NextHop.
             * @memberof glacis.v1
             * @classdesc Represents a NextHop.
             * @constructor
             * @param {glacis.v1.NextHop.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const NextHop = function (properties) {
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * NextHop gateway.
             * @member {string} gateway
             * @memberof glacis.v1.NextHop
             * @instance
             */
            NextHop.prototype.gateway = "";

            /**
             * NextHop device.
             * @member {string} device
             * @memberof glacis.v1.NextHop
             * @instance
             */
            NextHop.prototype.device = "";

            /**
             * Encodes the specified NextHop message. Does not implicitly {@link glacis.v1.NextHop.verify|verify} messages.
             * @function encode
             * @memberof glacis.v1.NextHop
             * @static
             * @param {glacis.v1.NextHop.$Properties} message NextHop message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            NextHop.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.gateway != null && $Object.hasOwnProperty.call(message, "gateway") && message.gateway !== "")
                    writer.uint32(/* id 1, wireType 2 =*/10).string(message.gateway);
                if (message.device != null && $Object.hasOwnProperty.call(message, "device") && message.device !== "")
                    writer.uint32(/* id 2, wireType 2 =*/18).string(message.device);
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes a NextHop message from the specified reader or buffer.
             * @function decode
             * @memberof glacis.v1.NextHop
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {glacis.v1.NextHop & glacis.v1.NextHop.$Shape} NextHop
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            NextHop.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.glacis.v1.NextHop();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.gateway = value;
                            else
                                delete message.gateway;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.device = value;
                            else
                                delete message.device;
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            /**
             * Creates a NextHop message from a plain object. Also converts values to their respective internal types.
             * @function fromObject
             * @memberof glacis.v1.NextHop
             * @static
             * @param {Object.<string,*>} object Plain object
             * @returns {glacis.v1.NextHop} NextHop
             */
            NextHop.fromObject = function (object, _depth) {
                if (object instanceof $root.glacis.v1.NextHop)
                    return object;
                if (!$util.isObject(object))
                    throw $TypeError(".glacis.v1.NextHop: object expected");
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let message = new $root.glacis.v1.NextHop();
                if (object.gateway != null)
                    if (typeof object.gateway !== "string" || object.gateway.length)
                        message.gateway = $String(object.gateway);
                if (object.device != null)
                    if (typeof object.device !== "string" || object.device.length)
                        message.device = $String(object.device);
                return message;
            };

            /**
             * Creates a plain object from a NextHop message. Also converts values to other types if specified.
             * @function toObject
             * @memberof glacis.v1.NextHop
             * @static
             * @param {glacis.v1.NextHop} message NextHop
             * @param {$protobuf.IConversionOptions} [options] Conversion options
             * @returns {Object.<string,*>} Plain object
             */
            NextHop.toObject = function (message, options, _depth) {
                if (!options)
                    options = {};
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let object = {};
                if (options.defaults) {
                    object.gateway = "";
                    object.device = "";
                }
                if (message.gateway != null && $Object.hasOwnProperty.call(message, "gateway"))
                    object.gateway = message.gateway;
                if (message.device != null && $Object.hasOwnProperty.call(message, "device"))
                    object.device = message.device;
                return object;
            };

            /**
             * Converts this NextHop to JSON.
             * @function toJSON
             * @memberof glacis.v1.NextHop
             * @instance
             * @returns {Object.<string,*>} JSON object
             */
            NextHop.prototype.toJSON = function() {
                return NextHop.toObject(this, $protobuf.util.toJSONOptions);
            };

            return NextHop;
        })();

        v1.Route = (function() {

            /**
             * Properties of a Route.
             * @typedef {Object} glacis.v1.Route.$Properties
             * @property {string|null} [destination] Route destination
             * @property {Array.<glacis.v1.NextHop.$Properties>|null} [hops] Route hops
             * @property {number|null} [metric] Route metric
             * @property {boolean|null} [mayFail] Route mayFail
             * @property {string|null} [ruleId] Route ruleId
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of a Route.
             * @memberof glacis.v1
             * @interface IRoute
             * @augments glacis.v1.Route.$Properties
             * @deprecated Use glacis.v1.Route.$Properties instead.
             */

            /**
             * Shape of a Route.
             * @typedef {glacis.v1.Route.$Properties} glacis.v1.Route.$Shape
             */

            /**
             * Constructs a new Route.
             * @memberof glacis.v1
             * @classdesc Represents a Route.
             * @constructor
             * @param {glacis.v1.Route.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const Route = function (properties) {
                this.hops = [];
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * Route destination.
             * @member {string} destination
             * @memberof glacis.v1.Route
             * @instance
             */
            Route.prototype.destination = "";

            /**
             * Route hops.
             * @member {Array.<glacis.v1.NextHop.$Properties>} hops
             * @memberof glacis.v1.Route
             * @instance
             */
            Route.prototype.hops = $util.emptyArray;

            /**
             * Route metric.
             * @member {number} metric
             * @memberof glacis.v1.Route
             * @instance
             */
            Route.prototype.metric = 0;

            /**
             * Route mayFail.
             * @member {boolean} mayFail
             * @memberof glacis.v1.Route
             * @instance
             */
            Route.prototype.mayFail = false;

            /**
             * Route ruleId.
             * @member {string} ruleId
             * @memberof glacis.v1.Route
             * @instance
             */
            Route.prototype.ruleId = "";

            /**
             * Encodes the specified Route message. Does not implicitly {@link glacis.v1.Route.verify|verify} messages.
             * @function encode
             * @memberof glacis.v1.Route
             * @static
             * @param {glacis.v1.Route.$Properties} message Route message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            Route.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.destination != null && $Object.hasOwnProperty.call(message, "destination") && message.destination !== "")
                    writer.uint32(/* id 1, wireType 2 =*/10).string(message.destination);
                if (message.hops != null && message.hops.length)
                    for (let i = 0; i < message.hops.length; ++i)
                        $root.glacis.v1.NextHop.encode(message.hops[i], writer.uint32(/* id 2, wireType 2 =*/18).fork(), _depth + 1).ldelim();
                if (message.metric != null && $Object.hasOwnProperty.call(message, "metric") && message.metric !== 0)
                    writer.uint32(/* id 3, wireType 0 =*/24).uint32(message.metric);
                if (message.mayFail != null && $Object.hasOwnProperty.call(message, "mayFail") && message.mayFail !== false)
                    writer.uint32(/* id 4, wireType 0 =*/32).bool(message.mayFail);
                if (message.ruleId != null && $Object.hasOwnProperty.call(message, "ruleId") && message.ruleId !== "")
                    writer.uint32(/* id 5, wireType 2 =*/42).string(message.ruleId);
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes a Route message from the specified reader or buffer.
             * @function decode
             * @memberof glacis.v1.Route
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {glacis.v1.Route & glacis.v1.Route.$Shape} Route
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            Route.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.glacis.v1.Route();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.destination = value;
                            else
                                delete message.destination;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 2)
                                break;
                            if (!(message.hops && message.hops.length))
                                message.hops = [];
                            message.hops.push($root.glacis.v1.NextHop.decode(reader, reader.size(), $undefined, _depth + 1));
                            continue;
                        }
                    case 3: {
                            if (wireType !== 0)
                                break;
                            if (value = reader.uint32())
                                message.metric = value;
                            else
                                delete message.metric;
                            continue;
                        }
                    case 4: {
                            if (wireType !== 0)
                                break;
                            if (value = reader.bool())
                                message.mayFail = value;
                            else
                                delete message.mayFail;
                            continue;
                        }
                    case 5: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.ruleId = value;
                            else
                                delete message.ruleId;
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            /**
             * Creates a Route message from a plain object. Also converts values to their respective internal types.
             * @function fromObject
             * @memberof glacis.v1.Route
             * @static
             * @param {Object.<string,*>} object Plain object
             * @returns {glacis.v1.Route} Route
             */
            Route.fromObject = function (object, _depth) {
                if (object instanceof $root.glacis.v1.Route)
                    return object;
                if (!$util.isObject(object))
                    throw $TypeError(".glacis.v1.Route: object expected");
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let message = new $root.glacis.v1.Route();
                if (object.destination != null)
                    if (typeof object.destination !== "string" || object.destination.length)
                        message.destination = $String(object.destination);
                if (object.hops) {
                    if (!$Array.isArray(object.hops))
                        throw $TypeError(".glacis.v1.Route.hops: array expected");
                    message.hops = $Array(object.hops.length);
                    for (let i = 0; i < object.hops.length; ++i) {
                        if (!$util.isObject(object.hops[i]))
                            throw $TypeError(".glacis.v1.Route.hops: object expected");
                        message.hops[i] = $root.glacis.v1.NextHop.fromObject(object.hops[i], _depth + 1);
                    }
                }
                if (object.metric != null)
                    if ($Number(object.metric) !== 0)
                        message.metric = object.metric >>> 0;
                if (object.mayFail != null)
                    if (object.mayFail)
                        message.mayFail = $Boolean(object.mayFail);
                if (object.ruleId != null)
                    if (typeof object.ruleId !== "string" || object.ruleId.length)
                        message.ruleId = $String(object.ruleId);
                return message;
            };

            /**
             * Creates a plain object from a Route message. Also converts values to other types if specified.
             * @function toObject
             * @memberof glacis.v1.Route
             * @static
             * @param {glacis.v1.Route} message Route
             * @param {$protobuf.IConversionOptions} [options] Conversion options
             * @returns {Object.<string,*>} Plain object
             */
            Route.toObject = function (message, options, _depth) {
                if (!options)
                    options = {};
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let object = {};
                if (options.arrays || options.defaults)
                    object.hops = [];
                if (options.defaults) {
                    object.destination = "";
                    object.metric = 0;
                    object.mayFail = false;
                    object.ruleId = "";
                }
                if (message.destination != null && $Object.hasOwnProperty.call(message, "destination"))
                    object.destination = message.destination;
                if (message.hops && message.hops.length) {
                    object.hops = $Array(message.hops.length);
                    for (let j = 0; j < message.hops.length; ++j)
                        object.hops[j] = $root.glacis.v1.NextHop.toObject(message.hops[j], options, _depth + 1);
                }
                if (message.metric != null && $Object.hasOwnProperty.call(message, "metric"))
                    object.metric = message.metric;
                if (message.mayFail != null && $Object.hasOwnProperty.call(message, "mayFail"))
                    object.mayFail = message.mayFail;
                if (message.ruleId != null && $Object.hasOwnProperty.call(message, "ruleId"))
                    object.ruleId = message.ruleId;
                return object;
            };

            /**
             * Converts this Route to JSON.
             * @function toJSON
             * @memberof glacis.v1.Route
             * @instance
             * @returns {Object.<string,*>} JSON object
             */
            Route.prototype.toJSON = function() {
                return Route.toObject(this, $protobuf.util.toJSONOptions);
            };

            return Route;
        })();

        v1.MarkRoute = (function() {

            /**
             * Properties of a MarkRoute.
             * @typedef {Object} glacis.v1.MarkRoute.$Properties
             * @property {number|null} [family] MarkRoute family
             * @property {number|null} [mark] MarkRoute mark
             * @property {number|null} [mask] MarkRoute mask
             * @property {glacis.v1.NextHop.$Properties|null} [hop] MarkRoute hop
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of a MarkRoute.
             * @memberof glacis.v1
             * @interface IMarkRoute
             * @augments glacis.v1.MarkRoute.$Properties
             * @deprecated Use glacis.v1.MarkRoute.$Properties instead.
             */

            /**
             * Shape of a MarkRoute.
             * @typedef {glacis.v1.MarkRoute.$Properties} glacis.v1.MarkRoute.$Shape
             */

            /**
             * Constructs a new MarkRoute.
             * @memberof glacis.v1
             * @classdesc Represents a MarkRoute.
             * @constructor
             * @param {glacis.v1.MarkRoute.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const MarkRoute = function (properties) {
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * MarkRoute family.
             * @member {number} family
             * @memberof glacis.v1.MarkRoute
             * @instance
             */
            MarkRoute.prototype.family = 0;

            /**
             * MarkRoute mark.
             * @member {number} mark
             * @memberof glacis.v1.MarkRoute
             * @instance
             */
            MarkRoute.prototype.mark = 0;

            /**
             * MarkRoute mask.
             * @member {number} mask
             * @memberof glacis.v1.MarkRoute
             * @instance
             */
            MarkRoute.prototype.mask = 0;

            /**
             * MarkRoute hop.
             * @member {glacis.v1.NextHop.$Properties|null|undefined} hop
             * @memberof glacis.v1.MarkRoute
             * @instance
             */
            MarkRoute.prototype.hop = null;

            /**
             * Encodes the specified MarkRoute message. Does not implicitly {@link glacis.v1.MarkRoute.verify|verify} messages.
             * @function encode
             * @memberof glacis.v1.MarkRoute
             * @static
             * @param {glacis.v1.MarkRoute.$Properties} message MarkRoute message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            MarkRoute.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.family != null && $Object.hasOwnProperty.call(message, "family") && message.family !== 0)
                    writer.uint32(/* id 1, wireType 0 =*/8).uint32(message.family);
                if (message.mark != null && $Object.hasOwnProperty.call(message, "mark") && message.mark !== 0)
                    writer.uint32(/* id 2, wireType 0 =*/16).uint32(message.mark);
                if (message.mask != null && $Object.hasOwnProperty.call(message, "mask") && message.mask !== 0)
                    writer.uint32(/* id 3, wireType 0 =*/24).uint32(message.mask);
                if (message.hop != null && $Object.hasOwnProperty.call(message, "hop"))
                    $root.glacis.v1.NextHop.encode(message.hop, writer.uint32(/* id 4, wireType 2 =*/34).fork(), _depth + 1).ldelim();
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes a MarkRoute message from the specified reader or buffer.
             * @function decode
             * @memberof glacis.v1.MarkRoute
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {glacis.v1.MarkRoute & glacis.v1.MarkRoute.$Shape} MarkRoute
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            MarkRoute.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.glacis.v1.MarkRoute();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 0)
                                break;
                            if (value = reader.uint32())
                                message.family = value;
                            else
                                delete message.family;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 0)
                                break;
                            if (value = reader.uint32())
                                message.mark = value;
                            else
                                delete message.mark;
                            continue;
                        }
                    case 3: {
                            if (wireType !== 0)
                                break;
                            if (value = reader.uint32())
                                message.mask = value;
                            else
                                delete message.mask;
                            continue;
                        }
                    case 4: {
                            if (wireType !== 2)
                                break;
                            message.hop = $root.glacis.v1.NextHop.decode(reader, reader.size(), $undefined, _depth + 1, message.hop);
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            /**
             * Creates a MarkRoute message from a plain object. Also converts values to their respective internal types.
             * @function fromObject
             * @memberof glacis.v1.MarkRoute
             * @static
             * @param {Object.<string,*>} object Plain object
             * @returns {glacis.v1.MarkRoute} MarkRoute
             */
            MarkRoute.fromObject = function (object, _depth) {
                if (object instanceof $root.glacis.v1.MarkRoute)
                    return object;
                if (!$util.isObject(object))
                    throw $TypeError(".glacis.v1.MarkRoute: object expected");
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let message = new $root.glacis.v1.MarkRoute();
                if (object.family != null)
                    if ($Number(object.family) !== 0)
                        message.family = object.family >>> 0;
                if (object.mark != null)
                    if ($Number(object.mark) !== 0)
                        message.mark = object.mark >>> 0;
                if (object.mask != null)
                    if ($Number(object.mask) !== 0)
                        message.mask = object.mask >>> 0;
                if (object.hop != null) {
                    if (!$util.isObject(object.hop))
                        throw $TypeError(".glacis.v1.MarkRoute.hop: object expected");
                    message.hop = $root.glacis.v1.NextHop.fromObject(object.hop, _depth + 1);
                }
                return message;
            };

            /**
             * Creates a plain object from a MarkRoute message. Also converts values to other types if specified.
             * @function toObject
             * @memberof glacis.v1.MarkRoute
             * @static
             * @param {glacis.v1.MarkRoute} message MarkRoute
             * @param {$protobuf.IConversionOptions} [options] Conversion options
             * @returns {Object.<string,*>} Plain object
             */
            MarkRoute.toObject = function (message, options, _depth) {
                if (!options)
                    options = {};
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let object = {};
                if (options.defaults) {
                    object.family = 0;
                    object.mark = 0;
                    object.mask = 0;
                    object.hop = null;
                }
                if (message.family != null && $Object.hasOwnProperty.call(message, "family"))
                    object.family = message.family;
                if (message.mark != null && $Object.hasOwnProperty.call(message, "mark"))
                    object.mark = message.mark;
                if (message.mask != null && $Object.hasOwnProperty.call(message, "mask"))
                    object.mask = message.mask;
                if (message.hop != null && $Object.hasOwnProperty.call(message, "hop"))
                    object.hop = $root.glacis.v1.NextHop.toObject(message.hop, options, _depth + 1);
                return object;
            };

            /**
             * Converts this MarkRoute to JSON.
             * @function toJSON
             * @memberof glacis.v1.MarkRoute
             * @instance
             * @returns {Object.<string,*>} JSON object
             */
            MarkRoute.prototype.toJSON = function() {
                return MarkRoute.toObject(this, $protobuf.util.toJSONOptions);
            };

            return MarkRoute;
        })();

        v1.Script = (function() {

            /**
             * Properties of a Script.
             * @typedef {Object} glacis.v1.Script.$Properties
             * @property {string|null} [when] Script when
             * @property {string|null} [text] Script text
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of a Script.
             * @memberof glacis.v1
             * @interface IScript
             * @augments glacis.v1.Script.$Properties
             * @deprecated Use glacis.v1.Script.$Properties instead.
             */

            /**
             * Shape of a Script.
             * @typedef {glacis.v1.Script.$Properties} glacis.v1.Script.$Shape
             */

            /**
             * Constructs a new Script.
             * @memberof glacis.v1
             * @classdesc Represents a Script.
             * @constructor
             * @param {glacis.v1.Script.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const Script = function (properties) {
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * Script when.
             * @member {string} when
             * @memberof glacis.v1.Script
             * @instance
             */
            Script.prototype.when = "";

            /**
             * Script text.
             * @member {string} text
             * @memberof glacis.v1.Script
             * @instance
             */
            Script.prototype.text = "";

            /**
             * Encodes the specified Script message. Does not implicitly {@link glacis.v1.Script.verify|verify} messages.
             * @function encode
             * @memberof glacis.v1.Script
             * @static
             * @param {glacis.v1.Script.$Properties} message Script message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            Script.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.when != null && $Object.hasOwnProperty.call(message, "when") && message.when !== "")
                    writer.uint32(/* id 1, wireType 2 =*/10).string(message.when);
                if (message.text != null && $Object.hasOwnProperty.call(message, "text") && message.text !== "")
                    writer.uint32(/* id 2, wireType 2 =*/18).string(message.text);
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes a Script message from the specified reader or buffer.
             * @function decode
             * @memberof glacis.v1.Script
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {glacis.v1.Script & glacis.v1.Script.$Shape} Script
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            Script.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.glacis.v1.Script();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.when = value;
                            else
                                delete message.when;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.text = value;
                            else
                                delete message.text;
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            /**
             * Creates a Script message from a plain object. Also converts values to their respective internal types.
             * @function fromObject
             * @memberof glacis.v1.Script
             * @static
             * @param {Object.<string,*>} object Plain object
             * @returns {glacis.v1.Script} Script
             */
            Script.fromObject = function (object, _depth) {
                if (object instanceof $root.glacis.v1.Script)
                    return object;
                if (!$util.isObject(object))
                    throw $TypeError(".glacis.v1.Script: object expected");
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let message = new $root.glacis.v1.Script();
                if (object.when != null)
                    if (typeof object.when !== "string" || object.when.length)
                        message.when = $String(object.when);
                if (object.text != null)
                    if (typeof object.text !== "string" || object.text.length)
                        message.text = $String(object.text);
                return message;
            };

            /**
             * Creates a plain object from a Script message. Also converts values to other types if specified.
             * @function toObject
             * @memberof glacis.v1.Script
             * @static
             * @param {glacis.v1.Script} message Script
             * @param {$protobuf.IConversionOptions} [options] Conversion options
             * @returns {Object.<string,*>} Plain object
             */
            Script.toObject = function (message, options, _depth) {
                if (!options)
                    options = {};
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let object = {};
                if (options.defaults) {
                    object.when = "";
                    object.text = "";
                }
                if (message.when != null && $Object.hasOwnProperty.call(message, "when"))
                    object.when = message.when;
                if (message.text != null && $Object.hasOwnProperty.call(message, "text"))
                    object.text = message.text;
                return object;
            };

            /**
             * Converts this Script to JSON.
             * @function toJSON
             * @memberof glacis.v1.Script
             * @instance
             * @returns {Object.<string,*>} JSON object
             */
            Script.prototype.toJSON = function() {
                return Script.toObject(this, $protobuf.util.toJSONOptions);
            };

            return Script;
        })();

        v1.EnrolRequest = (function() {

            /**
             * Properties of an EnrolRequest.
             * @typedef {Object} glacis.v1.EnrolRequest.$Properties
             * @property {string|null} [secret] EnrolRequest secret
             * @property {Uint8Array|null} [publicKey] EnrolRequest publicKey
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of an EnrolRequest.
             * @memberof glacis.v1
             * @interface IEnrolRequest
             * @augments glacis.v1.EnrolRequest.$Properties
             * @deprecated Use glacis.v1.EnrolRequest.$Properties instead.
             */

            /**
             * Shape of an EnrolRequest.
             * @typedef {glacis.v1.EnrolRequest.$Properties} glacis.v1.EnrolRequest.$Shape
             */

            /**
             * Constructs a new EnrolRequest.
             * @memberof glacis.v1
             * @classdesc Represents an EnrolRequest.
             * @constructor
             * @param {glacis.v1.EnrolRequest.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const EnrolRequest = function (properties) {
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * EnrolRequest secret.
             * @member {string} secret
             * @memberof glacis.v1.EnrolRequest
             * @instance
             */
            EnrolRequest.prototype.secret = "";

            /**
             * EnrolRequest publicKey.
             * @member {Uint8Array} publicKey
             * @memberof glacis.v1.EnrolRequest
             * @instance
             */
            EnrolRequest.prototype.publicKey = $util.newBuffer([]);

            /**
             * Encodes the specified EnrolRequest message. Does not implicitly {@link glacis.v1.EnrolRequest.verify|verify} messages.
             * @function encode
             * @memberof glacis.v1.EnrolRequest
             * @static
             * @param {glacis.v1.EnrolRequest.$Properties} message EnrolRequest message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            EnrolRequest.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.secret != null && $Object.hasOwnProperty.call(message, "secret") && message.secret !== "")
                    writer.uint32(/* id 1, wireType 2 =*/10).string(message.secret);
                if (message.publicKey != null && $Object.hasOwnProperty.call(message, "publicKey") && message.publicKey.length)
                    writer.uint32(/* id 2, wireType 2 =*/18).bytes(message.publicKey);
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes an EnrolRequest message from the specified reader or buffer.
             * @function decode
             * @memberof glacis.v1.EnrolRequest
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {glacis.v1.EnrolRequest & glacis.v1.EnrolRequest.$Shape} EnrolRequest
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            EnrolRequest.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.glacis.v1.EnrolRequest();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.secret = value;
                            else
                                delete message.secret;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.bytes()).length)
                                message.publicKey = value;
                            else
                                delete message.publicKey;
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            /**
             * Creates an EnrolRequest message from a plain object. Also converts values to their respective internal types.
             * @function fromObject
             * @memberof glacis.v1.EnrolRequest
             * @static
             * @param {Object.<string,*>} object Plain object
             * @returns {glacis.v1.EnrolRequest} EnrolRequest
             */
            EnrolRequest.fromObject = function (object, _depth) {
                if (object instanceof $root.glacis.v1.EnrolRequest)
                    return object;
                if (!$util.isObject(object))
                    throw $TypeError(".glacis.v1.EnrolRequest: object expected");
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let message = new $root.glacis.v1.EnrolRequest();
                if (object.secret != null)
                    if (typeof object.secret !== "string" || object.secret.length)
                        message.secret = $String(object.secret);
                if (object.publicKey != null)
                    if (object.publicKey.length)
                        if (typeof object.publicKey === "string")
                            $util.base64.decode(object.publicKey, message.publicKey = $util.newBuffer($util.base64.length(object.publicKey)), 0);
                        else if (object.publicKey.length >= 0)
                            message.publicKey = object.publicKey;
                return message;
            };

            /**
             * Creates a plain object from an EnrolRequest message. Also converts values to other types if specified.
             * @function toObject
             * @memberof glacis.v1.EnrolRequest
             * @static
             * @param {glacis.v1.EnrolRequest} message EnrolRequest
             * @param {$protobuf.IConversionOptions} [options] Conversion options
             * @returns {Object.<string,*>} Plain object
             */
            EnrolRequest.toObject = function (message, options, _depth) {
                if (!options)
                    options = {};
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let object = {};
                if (options.defaults) {
                    object.secret = "";
                    if (options.bytes === $String)
                        object.publicKey = "";
                    else {
                        object.publicKey = [];
                        if (options.bytes !== $Array)
                            object.publicKey = $util.newBuffer(object.publicKey);
                    }
                }
                if (message.secret != null && $Object.hasOwnProperty.call(message, "secret"))
                    object.secret = message.secret;
                if (message.publicKey != null && $Object.hasOwnProperty.call(message, "publicKey"))
                    object.publicKey = options.bytes === $String ? $util.base64.encode(message.publicKey, 0, message.publicKey.length) : options.bytes === $Array ? $Array.prototype.slice.call(message.publicKey) : message.publicKey;
                return object;
            };

            /**
             * Converts this EnrolRequest to JSON.
             * @function toJSON
             * @memberof glacis.v1.EnrolRequest
             * @instance
             * @returns {Object.<string,*>} JSON object
             */
            EnrolRequest.prototype.toJSON = function() {
                return EnrolRequest.toObject(this, $protobuf.util.toJSONOptions);
            };

            return EnrolRequest;
        })();

        v1.EnrolResponse = (function() {

            /**
             * Properties of an EnrolResponse.
             * @typedef {Object} glacis.v1.EnrolResponse.$Properties
             * @property {string|null} [firewall] EnrolResponse firewall
             * @property {string|null} [certificatePem] EnrolResponse certificatePem
             * @property {Array.<glacis.v1.SigningKey.$Properties>|null} [signingKeys] EnrolResponse signingKeys
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of an EnrolResponse.
             * @memberof glacis.v1
             * @interface IEnrolResponse
             * @augments glacis.v1.EnrolResponse.$Properties
             * @deprecated Use glacis.v1.EnrolResponse.$Properties instead.
             */

            /**
             * Shape of an EnrolResponse.
             * @typedef {glacis.v1.EnrolResponse.$Properties} glacis.v1.EnrolResponse.$Shape
             */

            /**
             * Constructs a new EnrolResponse.
             * @memberof glacis.v1
             * @classdesc Represents an EnrolResponse.
             * @constructor
             * @param {glacis.v1.EnrolResponse.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const EnrolResponse = function (properties) {
                this.signingKeys = [];
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * EnrolResponse firewall.
             * @member {string} firewall
             * @memberof glacis.v1.EnrolResponse
             * @instance
             */
            EnrolResponse.prototype.firewall = "";

            /**
             * EnrolResponse certificatePem.
             * @member {string} certificatePem
             * @memberof glacis.v1.EnrolResponse
             * @instance
             */
            EnrolResponse.prototype.certificatePem = "";

            /**
             * EnrolResponse signingKeys.
             * @member {Array.<glacis.v1.SigningKey.$Properties>} signingKeys
             * @memberof glacis.v1.EnrolResponse
             * @instance
             */
            EnrolResponse.prototype.signingKeys = $util.emptyArray;

            /**
             * Encodes the specified EnrolResponse message. Does not implicitly {@link glacis.v1.EnrolResponse.verify|verify} messages.
             * @function encode
             * @memberof glacis.v1.EnrolResponse
             * @static
             * @param {glacis.v1.EnrolResponse.$Properties} message EnrolResponse message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            EnrolResponse.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.firewall != null && $Object.hasOwnProperty.call(message, "firewall") && message.firewall !== "")
                    writer.uint32(/* id 1, wireType 2 =*/10).string(message.firewall);
                if (message.certificatePem != null && $Object.hasOwnProperty.call(message, "certificatePem") && message.certificatePem !== "")
                    writer.uint32(/* id 2, wireType 2 =*/18).string(message.certificatePem);
                if (message.signingKeys != null && message.signingKeys.length)
                    for (let i = 0; i < message.signingKeys.length; ++i)
                        $root.glacis.v1.SigningKey.encode(message.signingKeys[i], writer.uint32(/* id 3, wireType 2 =*/26).fork(), _depth + 1).ldelim();
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes an EnrolResponse message from the specified reader or buffer.
             * @function decode
             * @memberof glacis.v1.EnrolResponse
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {glacis.v1.EnrolResponse & glacis.v1.EnrolResponse.$Shape} EnrolResponse
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            EnrolResponse.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.glacis.v1.EnrolResponse();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.firewall = value;
                            else
                                delete message.firewall;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.certificatePem = value;
                            else
                                delete message.certificatePem;
                            continue;
                        }
                    case 3: {
                            if (wireType !== 2)
                                break;
                            if (!(message.signingKeys && message.signingKeys.length))
                                message.signingKeys = [];
                            message.signingKeys.push($root.glacis.v1.SigningKey.decode(reader, reader.size(), $undefined, _depth + 1));
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            /**
             * Creates an EnrolResponse message from a plain object. Also converts values to their respective internal types.
             * @function fromObject
             * @memberof glacis.v1.EnrolResponse
             * @static
             * @param {Object.<string,*>} object Plain object
             * @returns {glacis.v1.EnrolResponse} EnrolResponse
             */
            EnrolResponse.fromObject = function (object, _depth) {
                if (object instanceof $root.glacis.v1.EnrolResponse)
                    return object;
                if (!$util.isObject(object))
                    throw $TypeError(".glacis.v1.EnrolResponse: object expected");
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let message = new $root.glacis.v1.EnrolResponse();
                if (object.firewall != null)
                    if (typeof object.firewall !== "string" || object.firewall.length)
                        message.firewall = $String(object.firewall);
                if (object.certificatePem != null)
                    if (typeof object.certificatePem !== "string" || object.certificatePem.length)
                        message.certificatePem = $String(object.certificatePem);
                if (object.signingKeys) {
                    if (!$Array.isArray(object.signingKeys))
                        throw $TypeError(".glacis.v1.EnrolResponse.signingKeys: array expected");
                    message.signingKeys = $Array(object.signingKeys.length);
                    for (let i = 0; i < object.signingKeys.length; ++i) {
                        if (!$util.isObject(object.signingKeys[i]))
                            throw $TypeError(".glacis.v1.EnrolResponse.signingKeys: object expected");
                        message.signingKeys[i] = $root.glacis.v1.SigningKey.fromObject(object.signingKeys[i], _depth + 1);
                    }
                }
                return message;
            };

            /**
             * Creates a plain object from an EnrolResponse message. Also converts values to other types if specified.
             * @function toObject
             * @memberof glacis.v1.EnrolResponse
             * @static
             * @param {glacis.v1.EnrolResponse} message EnrolResponse
             * @param {$protobuf.IConversionOptions} [options] Conversion options
             * @returns {Object.<string,*>} Plain object
             */
            EnrolResponse.toObject = function (message, options, _depth) {
                if (!options)
                    options = {};
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let object = {};
                if (options.arrays || options.defaults)
                    object.signingKeys = [];
                if (options.defaults) {
                    object.firewall = "";
                    object.certificatePem = "";
                }
                if (message.firewall != null && $Object.hasOwnProperty.call(message, "firewall"))
                    object.firewall = message.firewall;
                if (message.certificatePem != null && $Object.hasOwnProperty.call(message, "certificatePem"))
                    object.certificatePem = message.certificatePem;
                if (message.signingKeys && message.signingKeys.length) {
                    object.signingKeys = $Array(message.signingKeys.length);
                    for (let j = 0; j < message.signingKeys.length; ++j)
                        object.signingKeys[j] = $root.glacis.v1.SigningKey.toObject(message.signingKeys[j], options, _depth + 1);
                }
                return object;
            };

            /**
             * Converts this EnrolResponse to JSON.
             * @function toJSON
             * @memberof glacis.v1.EnrolResponse
             * @instance
             * @returns {Object.<string,*>} JSON object
             */
            EnrolResponse.prototype.toJSON = function() {
                return EnrolResponse.toObject(this, $protobuf.util.toJSONOptions);
            };

            return EnrolResponse;
        })();

        v1.SigningKey = (function() {

            /**
             * Properties of a SigningKey.
             * @typedef {Object} glacis.v1.SigningKey.$Properties
             * @property {string|null} [keyId] SigningKey keyId
             * @property {string|null} [publicKeyPem] SigningKey publicKeyPem
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of a SigningKey.
             * @memberof glacis.v1
             * @interface ISigningKey
             * @augments glacis.v1.SigningKey.$Properties
             * @deprecated Use glacis.v1.SigningKey.$Properties instead.
             */

            /**
             * Shape of a SigningKey.
             * @typedef {glacis.v1.SigningKey.$Properties} glacis.v1.SigningKey.$Shape
             */

            /**
             * Constructs a new SigningKey.
             * @memberof glacis.v1
             * @classdesc Represents a SigningKey.
             * @constructor
             * @param {glacis.v1.SigningKey.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const SigningKey = function (properties) {
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * SigningKey keyId.
             * @member {string} keyId
             * @memberof glacis.v1.SigningKey
             * @instance
             */
            SigningKey.prototype.keyId = "";

            /**
             * SigningKey publicKeyPem.
             * @member {string} publicKeyPem
             * @memberof glacis.v1.SigningKey
             * @instance
             */
            SigningKey.prototype.publicKeyPem = "";

            /**
             * Encodes the specified SigningKey message. Does not implicitly {@link glacis.v1.SigningKey.verify|verify} messages.
             * @function encode
             * @memberof glacis.v1.SigningKey
             * @static
             * @param {glacis.v1.SigningKey.$Properties} message SigningKey message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            SigningKey.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.keyId != null && $Object.hasOwnProperty.call(message, "keyId") && message.keyId !== "")
                    writer.uint32(/* id 1, wireType 2 =*/10).string(message.keyId);
                if (message.publicKeyPem != null && $Object.hasOwnProperty.call(message, "publicKeyPem") && message.publicKeyPem !== "")
                    writer.uint32(/* id 2, wireType 2 =*/18).string(message.publicKeyPem);
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes a SigningKey message from the specified reader or buffer.
             * @function decode
             * @memberof glacis.v1.SigningKey
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {glacis.v1.SigningKey & glacis.v1.SigningKey.$Shape} SigningKey
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            SigningKey.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.glacis.v1.SigningKey();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.keyId = value;
                            else
                                delete message.keyId;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.publicKeyPem = value;
                            else
                                delete message.publicKeyPem;
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            /**
             * Creates a SigningKey message from a plain object. Also converts values to their respective internal types.
             * @function fromObject
             * @memberof glacis.v1.SigningKey
             * @static
             * @param {Object.<string,*>} object Plain object
             * @returns {glacis.v1.SigningKey} SigningKey
             */
            SigningKey.fromObject = function (object, _depth) {
                if (object instanceof $root.glacis.v1.SigningKey)
                    return object;
                if (!$util.isObject(object))
                    throw $TypeError(".glacis.v1.SigningKey: object expected");
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let message = new $root.glacis.v1.SigningKey();
                if (object.keyId != null)
                    if (typeof object.keyId !== "string" || object.keyId.length)
                        message.keyId = $String(object.keyId);
                if (object.publicKeyPem != null)
                    if (typeof object.publicKeyPem !== "string" || object.publicKeyPem.length)
                        message.publicKeyPem = $String(object.publicKeyPem);
                return message;
            };

            /**
             * Creates a plain object from a SigningKey message. Also converts values to other types if specified.
             * @function toObject
             * @memberof glacis.v1.SigningKey
             * @static
             * @param {glacis.v1.SigningKey} message SigningKey
             * @param {$protobuf.IConversionOptions} [options] Conversion options
             * @returns {Object.<string,*>} Plain object
             */
            SigningKey.toObject = function (message, options, _depth) {
                if (!options)
                    options = {};
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let object = {};
                if (options.defaults) {
                    object.keyId = "";
                    object.publicKeyPem = "";
                }
                if (message.keyId != null && $Object.hasOwnProperty.call(message, "keyId"))
                    object.keyId = message.keyId;
                if (message.publicKeyPem != null && $Object.hasOwnProperty.call(message, "publicKeyPem"))
                    object.publicKeyPem = message.publicKeyPem;
                return object;
            };

            /**
             * Converts this SigningKey to JSON.
             * @function toJSON
             * @memberof glacis.v1.SigningKey
             * @instance
             * @returns {Object.<string,*>} JSON object
             */
            SigningKey.prototype.toJSON = function() {
                return SigningKey.toObject(this, $protobuf.util.toJSONOptions);
            };

            return SigningKey;
        })();

        v1.ConfirmRequest = (function() {

            /**
             * Properties of a ConfirmRequest.
             * @typedef {Object} glacis.v1.ConfirmRequest.$Properties
             * @property {number|Long|null} [serial] ConfirmRequest serial
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of a ConfirmRequest.
             * @memberof glacis.v1
             * @interface IConfirmRequest
             * @augments glacis.v1.ConfirmRequest.$Properties
             * @deprecated Use glacis.v1.ConfirmRequest.$Properties instead.
             */

            /**
             * Shape of a ConfirmRequest.
             * @typedef {glacis.v1.ConfirmRequest.$Properties} glacis.v1.ConfirmRequest.$Shape
             */

            /**
             * Constructs a new ConfirmRequest.
             * @memberof glacis.v1
             * @classdesc Represents a ConfirmRequest.
             * @constructor
             * @param {glacis.v1.ConfirmRequest.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const ConfirmRequest = function (properties) {
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * ConfirmRequest serial.
             * @member {number|Long} serial
             * @memberof glacis.v1.ConfirmRequest
             * @instance
             */
            ConfirmRequest.prototype.serial = $util.Long ? $util.Long.fromBits(0,0,true) : 0;

            /**
             * Encodes the specified ConfirmRequest message. Does not implicitly {@link glacis.v1.ConfirmRequest.verify|verify} messages.
             * @function encode
             * @memberof glacis.v1.ConfirmRequest
             * @static
             * @param {glacis.v1.ConfirmRequest.$Properties} message ConfirmRequest message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            ConfirmRequest.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.serial != null && $Object.hasOwnProperty.call(message, "serial") && (typeof message.serial === "object" ? message.serial.low || message.serial.high : message.serial !== 0))
                    writer.uint32(/* id 1, wireType 0 =*/8).uint64(message.serial);
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes a ConfirmRequest message from the specified reader or buffer.
             * @function decode
             * @memberof glacis.v1.ConfirmRequest
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {glacis.v1.ConfirmRequest & glacis.v1.ConfirmRequest.$Shape} ConfirmRequest
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            ConfirmRequest.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.glacis.v1.ConfirmRequest();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 0)
                                break;
                            if (typeof (value = reader.uint64()) === "object" ? value.low || value.high : value !== 0)
                                message.serial = value;
                            else
                                delete message.serial;
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            /**
             * Creates a ConfirmRequest message from a plain object. Also converts values to their respective internal types.
             * @function fromObject
             * @memberof glacis.v1.ConfirmRequest
             * @static
             * @param {Object.<string,*>} object Plain object
             * @returns {glacis.v1.ConfirmRequest} ConfirmRequest
             */
            ConfirmRequest.fromObject = function (object, _depth) {
                if (object instanceof $root.glacis.v1.ConfirmRequest)
                    return object;
                if (!$util.isObject(object))
                    throw $TypeError(".glacis.v1.ConfirmRequest: object expected");
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let message = new $root.glacis.v1.ConfirmRequest();
                if (object.serial != null)
                    if (typeof object.serial === "object" ? object.serial.low || object.serial.high : $Number(object.serial) !== 0)
                        if ($util.Long)
                            message.serial = $util.Long.fromValue(object.serial, true);
                        else if (typeof object.serial === "string")
                            message.serial = $parseInt(object.serial, 10);
                        else if (typeof object.serial === "number")
                            message.serial = object.serial;
                        else if (typeof object.serial === "object")
                            message.serial = new $util.LongBits(object.serial.low >>> 0, object.serial.high >>> 0).toNumber(true);
                return message;
            };

            /**
             * Creates a plain object from a ConfirmRequest message. Also converts values to other types if specified.
             * @function toObject
             * @memberof glacis.v1.ConfirmRequest
             * @static
             * @param {glacis.v1.ConfirmRequest} message ConfirmRequest
             * @param {$protobuf.IConversionOptions} [options] Conversion options
             * @returns {Object.<string,*>} Plain object
             */
            ConfirmRequest.toObject = function (message, options, _depth) {
                if (!options)
                    options = {};
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let object = {};
                if (options.defaults)
                    if ($util.Long) {
                        let long = new $util.Long(0, 0, true);
                        object.serial = options.longs === $String ? long.toString() : options.longs === $Number ? long.toNumber() : typeof $BigInt !== "undefined" && options.longs === $BigInt ? long.toBigInt() : long;
                    } else
                        object.serial = options.longs === $String ? "0" : typeof $BigInt !== "undefined" && options.longs === $BigInt ? $BigInt("0") : 0;
                if (message.serial != null && $Object.hasOwnProperty.call(message, "serial"))
                    if (typeof $BigInt !== "undefined" && options.longs === $BigInt)
                        object.serial = typeof message.serial === "number" ? $BigInt(message.serial) : $util.Long.fromBits(message.serial.low >>> 0, message.serial.high >>> 0, true).toBigInt();
                    else if (typeof message.serial === "number")
                        object.serial = options.longs === $String ? $String(message.serial) : message.serial;
                    else
                        object.serial = options.longs === $String ? $util.Long.prototype.toString.call(message.serial) : options.longs === $Number ? new $util.LongBits(message.serial.low >>> 0, message.serial.high >>> 0).toNumber(true) : message.serial;
                return object;
            };

            /**
             * Converts this ConfirmRequest to JSON.
             * @function toJSON
             * @memberof glacis.v1.ConfirmRequest
             * @instance
             * @returns {Object.<string,*>} JSON object
             */
            ConfirmRequest.prototype.toJSON = function() {
                return ConfirmRequest.toObject(this, $protobuf.util.toJSONOptions);
            };

            return ConfirmRequest;
        })();

        v1.ConfirmResponse = (function() {

            /**
             * Properties of a ConfirmResponse.
             * @typedef {Object} glacis.v1.ConfirmResponse.$Properties
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of a ConfirmResponse.
             * @memberof glacis.v1
             * @interface IConfirmResponse
             * @augments glacis.v1.ConfirmResponse.$Properties
             * @deprecated Use glacis.v1.ConfirmResponse.$Properties instead.
             */

            /**
             * Shape of a ConfirmResponse.
             * @typedef {glacis.v1.ConfirmResponse.$Properties} glacis.v1.ConfirmResponse.$Shape
             */

            /**
             * Constructs a new ConfirmResponse.
             * @memberof glacis.v1
             * @classdesc Represents a ConfirmResponse.
             * @constructor
             * @param {glacis.v1.ConfirmResponse.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const ConfirmResponse = function (properties) {
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * Encodes the specified ConfirmResponse message. Does not implicitly {@link glacis.v1.ConfirmResponse.verify|verify} messages.
             * @function encode
             * @memberof glacis.v1.ConfirmResponse
             * @static
             * @param {glacis.v1.ConfirmResponse.$Properties} message ConfirmResponse message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            ConfirmResponse.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes a ConfirmResponse message from the specified reader or buffer.
             * @function decode
             * @memberof glacis.v1.ConfirmResponse
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {glacis.v1.ConfirmResponse & glacis.v1.ConfirmResponse.$Shape} ConfirmResponse
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            ConfirmResponse.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.glacis.v1.ConfirmResponse();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    reader.skipType(tag & 7, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            /**
             * Creates a ConfirmResponse message from a plain object. Also converts values to their respective internal types.
             * @function fromObject
             * @memberof glacis.v1.ConfirmResponse
             * @static
             * @param {Object.<string,*>} object Plain object
             * @returns {glacis.v1.ConfirmResponse} ConfirmResponse
             */
            ConfirmResponse.fromObject = function (object, _depth) {
                if (object instanceof $root.glacis.v1.ConfirmResponse)
                    return object;
                if (!$util.isObject(object))
                    throw $TypeError(".glacis.v1.ConfirmResponse: object expected");
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                return new $root.glacis.v1.ConfirmResponse();
            };

            /**
             * Creates a plain object from a ConfirmResponse message. Also converts values to other types if specified.
             * @function toObject
             * @memberof glacis.v1.ConfirmResponse
             * @static
             * @param {glacis.v1.ConfirmResponse} message ConfirmResponse
             * @param {$protobuf.IConversionOptions} [options] Conversion options
             * @returns {Object.<string,*>} Plain object
             */
            ConfirmResponse.toObject = function () {
                return {};
            };

            /**
             * Converts this ConfirmResponse to JSON.
             * @function toJSON
             * @memberof glacis.v1.ConfirmResponse
             * @instance
             * @returns {Object.<string,*>} JSON object
             */
            ConfirmResponse.prototype.toJSON = function() {
                return ConfirmResponse.toObject(this, $protobuf.util.toJSONOptions);
            };

            return ConfirmResponse;
        })();

        v1.RenewRequest = (function() {

            /**
             * Properties of a RenewRequest.
             * @typedef {Object} glacis.v1.RenewRequest.$Properties
             * @property {Uint8Array|null} [publicKey] RenewRequest publicKey
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of a RenewRequest.
             * @memberof glacis.v1
             * @interface IRenewRequest
             * @augments glacis.v1.RenewRequest.$Properties
             * @deprecated Use glacis.v1.RenewRequest.$Properties instead.
             */

            /**
             * Shape of a RenewRequest.
             * @typedef {glacis.v1.RenewRequest.$Properties} glacis.v1.RenewRequest.$Shape
             */

            /**
             * Constructs a new RenewRequest.
             * @memberof glacis.v1
             * @classdesc Represents a RenewRequest.
             * @constructor
             * @param {glacis.v1.RenewRequest.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const RenewRequest = function (properties) {
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * RenewRequest publicKey.
             * @member {Uint8Array} publicKey
             * @memberof glacis.v1.RenewRequest
             * @instance
             */
            RenewRequest.prototype.publicKey = $util.newBuffer([]);

            /**
             * Encodes the specified RenewRequest message. Does not implicitly {@link glacis.v1.RenewRequest.verify|verify} messages.
             * @function encode
             * @memberof glacis.v1.RenewRequest
             * @static
             * @param {glacis.v1.RenewRequest.$Properties} message RenewRequest message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            RenewRequest.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.publicKey != null && $Object.hasOwnProperty.call(message, "publicKey") && message.publicKey.length)
                    writer.uint32(/* id 1, wireType 2 =*/10).bytes(message.publicKey);
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes a RenewRequest message from the specified reader or buffer.
             * @function decode
             * @memberof glacis.v1.RenewRequest
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {glacis.v1.RenewRequest & glacis.v1.RenewRequest.$Shape} RenewRequest
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            RenewRequest.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.glacis.v1.RenewRequest();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.bytes()).length)
                                message.publicKey = value;
                            else
                                delete message.publicKey;
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            /**
             * Creates a RenewRequest message from a plain object. Also converts values to their respective internal types.
             * @function fromObject
             * @memberof glacis.v1.RenewRequest
             * @static
             * @param {Object.<string,*>} object Plain object
             * @returns {glacis.v1.RenewRequest} RenewRequest
             */
            RenewRequest.fromObject = function (object, _depth) {
                if (object instanceof $root.glacis.v1.RenewRequest)
                    return object;
                if (!$util.isObject(object))
                    throw $TypeError(".glacis.v1.RenewRequest: object expected");
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let message = new $root.glacis.v1.RenewRequest();
                if (object.publicKey != null)
                    if (object.publicKey.length)
                        if (typeof object.publicKey === "string")
                            $util.base64.decode(object.publicKey, message.publicKey = $util.newBuffer($util.base64.length(object.publicKey)), 0);
                        else if (object.publicKey.length >= 0)
                            message.publicKey = object.publicKey;
                return message;
            };

            /**
             * Creates a plain object from a RenewRequest message. Also converts values to other types if specified.
             * @function toObject
             * @memberof glacis.v1.RenewRequest
             * @static
             * @param {glacis.v1.RenewRequest} message RenewRequest
             * @param {$protobuf.IConversionOptions} [options] Conversion options
             * @returns {Object.<string,*>} Plain object
             */
            RenewRequest.toObject = function (message, options, _depth) {
                if (!options)
                    options = {};
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let object = {};
                if (options.defaults)
                    if (options.bytes === $String)
                        object.publicKey = "";
                    else {
                        object.publicKey = [];
                        if (options.bytes !== $Array)
                            object.publicKey = $util.newBuffer(object.publicKey);
                    }
                if (message.publicKey != null && $Object.hasOwnProperty.call(message, "publicKey"))
                    object.publicKey = options.bytes === $String ? $util.base64.encode(message.publicKey, 0, message.publicKey.length) : options.bytes === $Array ? $Array.prototype.slice.call(message.publicKey) : message.publicKey;
                return object;
            };

            /**
             * Converts this RenewRequest to JSON.
             * @function toJSON
             * @memberof glacis.v1.RenewRequest
             * @instance
             * @returns {Object.<string,*>} JSON object
             */
            RenewRequest.prototype.toJSON = function() {
                return RenewRequest.toObject(this, $protobuf.util.toJSONOptions);
            };

            return RenewRequest;
        })();

        v1.RenewResponse = (function() {

            /**
             * Properties of a RenewResponse.
             * @typedef {Object} glacis.v1.RenewResponse.$Properties
             * @property {string|null} [certificatePem] RenewResponse certificatePem
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of a RenewResponse.
             * @memberof glacis.v1
             * @interface IRenewResponse
             * @augments glacis.v1.RenewResponse.$Properties
             * @deprecated Use glacis.v1.RenewResponse.$Properties instead.
             */

            /**
             * Shape of a RenewResponse.
             * @typedef {glacis.v1.RenewResponse.$Properties} glacis.v1.RenewResponse.$Shape
             */

            /**
             * Constructs a new RenewResponse.
             * @memberof glacis.v1
             * @classdesc Represents a RenewResponse.
             * @constructor
             * @param {glacis.v1.RenewResponse.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const RenewResponse = function (properties) {
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * RenewResponse certificatePem.
             * @member {string} certificatePem
             * @memberof glacis.v1.RenewResponse
             * @instance
             */
            RenewResponse.prototype.certificatePem = "";

            /**
             * Encodes the specified RenewResponse message. Does not implicitly {@link glacis.v1.RenewResponse.verify|verify} messages.
             * @function encode
             * @memberof glacis.v1.RenewResponse
             * @static
             * @param {glacis.v1.RenewResponse.$Properties} message RenewResponse message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            RenewResponse.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.certificatePem != null && $Object.hasOwnProperty.call(message, "certificatePem") && message.certificatePem !== "")
                    writer.uint32(/* id 1, wireType 2 =*/10).string(message.certificatePem);
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes a RenewResponse message from the specified reader or buffer.
             * @function decode
             * @memberof glacis.v1.RenewResponse
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {glacis.v1.RenewResponse & glacis.v1.RenewResponse.$Shape} RenewResponse
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            RenewResponse.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.glacis.v1.RenewResponse();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.certificatePem = value;
                            else
                                delete message.certificatePem;
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            /**
             * Creates a RenewResponse message from a plain object. Also converts values to their respective internal types.
             * @function fromObject
             * @memberof glacis.v1.RenewResponse
             * @static
             * @param {Object.<string,*>} object Plain object
             * @returns {glacis.v1.RenewResponse} RenewResponse
             */
            RenewResponse.fromObject = function (object, _depth) {
                if (object instanceof $root.glacis.v1.RenewResponse)
                    return object;
                if (!$util.isObject(object))
                    throw $TypeError(".glacis.v1.RenewResponse: object expected");
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let message = new $root.glacis.v1.RenewResponse();
                if (object.certificatePem != null)
                    if (typeof object.certificatePem !== "string" || object.certificatePem.length)
                        message.certificatePem = $String(object.certificatePem);
                return message;
            };

            /**
             * Creates a plain object from a RenewResponse message. Also converts values to other types if specified.
             * @function toObject
             * @memberof glacis.v1.RenewResponse
             * @static
             * @param {glacis.v1.RenewResponse} message RenewResponse
             * @param {$protobuf.IConversionOptions} [options] Conversion options
             * @returns {Object.<string,*>} Plain object
             */
            RenewResponse.toObject = function (message, options, _depth) {
                if (!options)
                    options = {};
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let object = {};
                if (options.defaults)
                    object.certificatePem = "";
                if (message.certificatePem != null && $Object.hasOwnProperty.call(message, "certificatePem"))
                    object.certificatePem = message.certificatePem;
                return object;
            };

            /**
             * Converts this RenewResponse to JSON.
             * @function toJSON
             * @memberof glacis.v1.RenewResponse
             * @instance
             * @returns {Object.<string,*>} JSON object
             */
            RenewResponse.prototype.toJSON = function() {
                return RenewResponse.toObject(this, $protobuf.util.toJSONOptions);
            };

            return RenewResponse;
        })();

        v1.AgentMessage = (function() {

            /**
             * Properties of an AgentMessage.
             * @typedef {Object} glacis.v1.AgentMessage.$Properties
             * @property {glacis.v1.Status.$Properties|null} [status] AgentMessage status
             * @property {glacis.v1.CounterReport.$Properties|null} [counters] AgentMessage counters
             * @property {glacis.v1.AddressAnswer.$Properties|null} [addressAnswer] AgentMessage addressAnswer
             * @property {"status"|"counters"|"addressAnswer"} [message] AgentMessage message
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of an AgentMessage.
             * @memberof glacis.v1
             * @interface IAgentMessage
             * @augments glacis.v1.AgentMessage.$Properties
             * @deprecated Use glacis.v1.AgentMessage.$Properties instead.
             */

            /**
             * Narrowed shape of an AgentMessage.
             * @typedef {{
             *   status?: glacis.v1.Status.$Shape|null;
             *   counters?: glacis.v1.CounterReport.$Shape|null;
             *   addressAnswer?: glacis.v1.AddressAnswer.$Shape|null;
             *   $unknowns?: Array.<Uint8Array>;
             * } & (
             *   ({ message?: undefined; status?: null; counters?: null; addressAnswer?: null }|{ message?: "status"; status: glacis.v1.Status.$Shape; counters?: null; addressAnswer?: null }|{ message?: "counters"; status?: null; counters: glacis.v1.CounterReport.$Shape; addressAnswer?: null }|{ message?: "addressAnswer"; status?: null; counters?: null; addressAnswer: glacis.v1.AddressAnswer.$Shape })
             * )} glacis.v1.AgentMessage.$Shape
             */

            /**
             * Constructs a new AgentMessage.
             * @memberof glacis.v1
             * @classdesc Represents an AgentMessage.
             * @constructor
             * @param {glacis.v1.AgentMessage.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const AgentMessage = function (properties) {
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * AgentMessage status.
             * @member {glacis.v1.Status.$Properties|null|undefined} status
             * @memberof glacis.v1.AgentMessage
             * @instance
             */
            AgentMessage.prototype.status = null;

            /**
             * AgentMessage counters.
             * @member {glacis.v1.CounterReport.$Properties|null|undefined} counters
             * @memberof glacis.v1.AgentMessage
             * @instance
             */
            AgentMessage.prototype.counters = null;

            /**
             * AgentMessage addressAnswer.
             * @member {glacis.v1.AddressAnswer.$Properties|null|undefined} addressAnswer
             * @memberof glacis.v1.AgentMessage
             * @instance
             */
            AgentMessage.prototype.addressAnswer = null;

            // OneOf field names bound to virtual getters and setters
            let $oneOfFields;

            /**
             * AgentMessage message.
             * @member {"status"|"counters"|"addressAnswer"|undefined} message
             * @memberof glacis.v1.AgentMessage
             * @instance
             */
            $Object.defineProperty(AgentMessage.prototype, "message", {
                get: $util.oneOfGetter($oneOfFields = ["status", "counters", "addressAnswer"]),
                set: $util.oneOfSetter($oneOfFields)
            });

            /**
             * Encodes the specified AgentMessage message. Does not implicitly {@link glacis.v1.AgentMessage.verify|verify} messages.
             * @function encode
             * @memberof glacis.v1.AgentMessage
             * @static
             * @param {glacis.v1.AgentMessage.$Properties} message AgentMessage message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            AgentMessage.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.status != null && $Object.hasOwnProperty.call(message, "status"))
                    $root.glacis.v1.Status.encode(message.status, writer.uint32(/* id 1, wireType 2 =*/10).fork(), _depth + 1).ldelim();
                if (message.counters != null && $Object.hasOwnProperty.call(message, "counters"))
                    $root.glacis.v1.CounterReport.encode(message.counters, writer.uint32(/* id 2, wireType 2 =*/18).fork(), _depth + 1).ldelim();
                if (message.addressAnswer != null && $Object.hasOwnProperty.call(message, "addressAnswer"))
                    $root.glacis.v1.AddressAnswer.encode(message.addressAnswer, writer.uint32(/* id 3, wireType 2 =*/26).fork(), _depth + 1).ldelim();
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes an AgentMessage message from the specified reader or buffer.
             * @function decode
             * @memberof glacis.v1.AgentMessage
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {glacis.v1.AgentMessage & glacis.v1.AgentMessage.$Shape} AgentMessage
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            AgentMessage.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.glacis.v1.AgentMessage();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            message.status = $root.glacis.v1.Status.decode(reader, reader.size(), $undefined, _depth + 1, message.status);
                            message.message = "status";
                            continue;
                        }
                    case 2: {
                            if (wireType !== 2)
                                break;
                            message.counters = $root.glacis.v1.CounterReport.decode(reader, reader.size(), $undefined, _depth + 1, message.counters);
                            message.message = "counters";
                            continue;
                        }
                    case 3: {
                            if (wireType !== 2)
                                break;
                            message.addressAnswer = $root.glacis.v1.AddressAnswer.decode(reader, reader.size(), $undefined, _depth + 1, message.addressAnswer);
                            message.message = "addressAnswer";
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            /**
             * Creates an AgentMessage message from a plain object. Also converts values to their respective internal types.
             * @function fromObject
             * @memberof glacis.v1.AgentMessage
             * @static
             * @param {Object.<string,*>} object Plain object
             * @returns {glacis.v1.AgentMessage} AgentMessage
             */
            AgentMessage.fromObject = function (object, _depth) {
                if (object instanceof $root.glacis.v1.AgentMessage)
                    return object;
                if (!$util.isObject(object))
                    throw $TypeError(".glacis.v1.AgentMessage: object expected");
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let message = new $root.glacis.v1.AgentMessage();
                if (object.status != null) {
                    if (!$util.isObject(object.status))
                        throw $TypeError(".glacis.v1.AgentMessage.status: object expected");
                    message.status = $root.glacis.v1.Status.fromObject(object.status, _depth + 1);
                }
                if (object.counters != null) {
                    if (!$util.isObject(object.counters))
                        throw $TypeError(".glacis.v1.AgentMessage.counters: object expected");
                    message.counters = $root.glacis.v1.CounterReport.fromObject(object.counters, _depth + 1);
                }
                if (object.addressAnswer != null) {
                    if (!$util.isObject(object.addressAnswer))
                        throw $TypeError(".glacis.v1.AgentMessage.addressAnswer: object expected");
                    message.addressAnswer = $root.glacis.v1.AddressAnswer.fromObject(object.addressAnswer, _depth + 1);
                }
                return message;
            };

            /**
             * Creates a plain object from an AgentMessage message. Also converts values to other types if specified.
             * @function toObject
             * @memberof glacis.v1.AgentMessage
             * @static
             * @param {glacis.v1.AgentMessage} message AgentMessage
             * @param {$protobuf.IConversionOptions} [options] Conversion options
             * @returns {Object.<string,*>} Plain object
             */
            AgentMessage.toObject = function (message, options, _depth) {
                if (!options)
                    options = {};
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let object = {};
                if (message.status != null && $Object.hasOwnProperty.call(message, "status")) {
                    object.status = $root.glacis.v1.Status.toObject(message.status, options, _depth + 1);
                    if (options.oneofs)
                        object.message = "status";
                }
                if (message.counters != null && $Object.hasOwnProperty.call(message, "counters")) {
                    object.counters = $root.glacis.v1.CounterReport.toObject(message.counters, options, _depth + 1);
                    if (options.oneofs)
                        object.message = "counters";
                }
                if (message.addressAnswer != null && $Object.hasOwnProperty.call(message, "addressAnswer")) {
                    object.addressAnswer = $root.glacis.v1.AddressAnswer.toObject(message.addressAnswer, options, _depth + 1);
                    if (options.oneofs)
                        object.message = "addressAnswer";
                }
                return object;
            };

            /**
             * Converts this AgentMessage to JSON.
             * @function toJSON
             * @memberof glacis.v1.AgentMessage
             * @instance
             * @returns {Object.<string,*>} JSON object
             */
            AgentMessage.prototype.toJSON = function() {
                return AgentMessage.toObject(this, $protobuf.util.toJSONOptions);
            };

            return AgentMessage;
        })();

        v1.ControllerMessage = (function() {

            /**
             * Properties of a ControllerMessage.
             * @typedef {Object} glacis.v1.ControllerMessage.$Properties
             * @property {glacis.v1.SignedBundle.$Properties|null} [bundle] ControllerMessage bundle
             * @property {glacis.v1.Reload.$Properties|null} [reload] ControllerMessage reload
             * @property {glacis.v1.Signed.$Properties|null} [keyUpdate] ControllerMessage keyUpdate
             * @property {glacis.v1.Signed.$Properties|null} [blocks] ControllerMessage blocks
             * @property {glacis.v1.RenewalDue.$Properties|null} [renewalDue] ControllerMessage renewalDue
             * @property {glacis.v1.Replicas.$Properties|null} [replicas] ControllerMessage replicas
             * @property {glacis.v1.AddressQuestion.$Properties|null} [addressQuestion] ControllerMessage addressQuestion
             * @property {"bundle"|"reload"|"keyUpdate"|"blocks"|"renewalDue"|"replicas"|"addressQuestion"} [message] ControllerMessage message
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of a ControllerMessage.
             * @memberof glacis.v1
             * @interface IControllerMessage
             * @augments glacis.v1.ControllerMessage.$Properties
             * @deprecated Use glacis.v1.ControllerMessage.$Properties instead.
             */

            /**
             * Narrowed shape of a ControllerMessage.
             * @typedef {{
             *   bundle?: glacis.v1.SignedBundle.$Shape|null;
             *   reload?: glacis.v1.Reload.$Shape|null;
             *   keyUpdate?: glacis.v1.Signed.$Shape|null;
             *   blocks?: glacis.v1.Signed.$Shape|null;
             *   renewalDue?: glacis.v1.RenewalDue.$Shape|null;
             *   replicas?: glacis.v1.Replicas.$Shape|null;
             *   addressQuestion?: glacis.v1.AddressQuestion.$Shape|null;
             *   $unknowns?: Array.<Uint8Array>;
             * } & (
             *   ({ message?: undefined; bundle?: null; reload?: null; keyUpdate?: null; blocks?: null; renewalDue?: null; replicas?: null; addressQuestion?: null }|{ message?: "bundle"; bundle: glacis.v1.SignedBundle.$Shape; reload?: null; keyUpdate?: null; blocks?: null; renewalDue?: null; replicas?: null; addressQuestion?: null }|{ message?: "reload"; bundle?: null; reload: glacis.v1.Reload.$Shape; keyUpdate?: null; blocks?: null; renewalDue?: null; replicas?: null; addressQuestion?: null }|{ message?: "keyUpdate"; bundle?: null; reload?: null; keyUpdate: glacis.v1.Signed.$Shape; blocks?: null; renewalDue?: null; replicas?: null; addressQuestion?: null }|{ message?: "blocks"; bundle?: null; reload?: null; keyUpdate?: null; blocks: glacis.v1.Signed.$Shape; renewalDue?: null; replicas?: null; addressQuestion?: null }|{ message?: "renewalDue"; bundle?: null; reload?: null; keyUpdate?: null; blocks?: null; renewalDue: glacis.v1.RenewalDue.$Shape; replicas?: null; addressQuestion?: null }|{ message?: "replicas"; bundle?: null; reload?: null; keyUpdate?: null; blocks?: null; renewalDue?: null; replicas: glacis.v1.Replicas.$Shape; addressQuestion?: null }|{ message?: "addressQuestion"; bundle?: null; reload?: null; keyUpdate?: null; blocks?: null; renewalDue?: null; replicas?: null; addressQuestion: glacis.v1.AddressQuestion.$Shape })
             * )} glacis.v1.ControllerMessage.$Shape
             */

            /**
             * Constructs a new ControllerMessage.
             * @memberof glacis.v1
             * @classdesc Represents a ControllerMessage.
             * @constructor
             * @param {glacis.v1.ControllerMessage.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const ControllerMessage = function (properties) {
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * ControllerMessage bundle.
             * @member {glacis.v1.SignedBundle.$Properties|null|undefined} bundle
             * @memberof glacis.v1.ControllerMessage
             * @instance
             */
            ControllerMessage.prototype.bundle = null;

            /**
             * ControllerMessage reload.
             * @member {glacis.v1.Reload.$Properties|null|undefined} reload
             * @memberof glacis.v1.ControllerMessage
             * @instance
             */
            ControllerMessage.prototype.reload = null;

            /**
             * ControllerMessage keyUpdate.
             * @member {glacis.v1.Signed.$Properties|null|undefined} keyUpdate
             * @memberof glacis.v1.ControllerMessage
             * @instance
             */
            ControllerMessage.prototype.keyUpdate = null;

            /**
             * ControllerMessage blocks.
             * @member {glacis.v1.Signed.$Properties|null|undefined} blocks
             * @memberof glacis.v1.ControllerMessage
             * @instance
             */
            ControllerMessage.prototype.blocks = null;

            /**
             * ControllerMessage renewalDue.
             * @member {glacis.v1.RenewalDue.$Properties|null|undefined} renewalDue
             * @memberof glacis.v1.ControllerMessage
             * @instance
             */
            ControllerMessage.prototype.renewalDue = null;

            /**
             * ControllerMessage replicas.
             * @member {glacis.v1.Replicas.$Properties|null|undefined} replicas
             * @memberof glacis.v1.ControllerMessage
             * @instance
             */
            ControllerMessage.prototype.replicas = null;

            /**
             * ControllerMessage addressQuestion.
             * @member {glacis.v1.AddressQuestion.$Properties|null|undefined} addressQuestion
             * @memberof glacis.v1.ControllerMessage
             * @instance
             */
            ControllerMessage.prototype.addressQuestion = null;

            // OneOf field names bound to virtual getters and setters
            let $oneOfFields;

            /**
             * ControllerMessage message.
             * @member {"bundle"|"reload"|"keyUpdate"|"blocks"|"renewalDue"|"replicas"|"addressQuestion"|undefined} message
             * @memberof glacis.v1.ControllerMessage
             * @instance
             */
            $Object.defineProperty(ControllerMessage.prototype, "message", {
                get: $util.oneOfGetter($oneOfFields = ["bundle", "reload", "keyUpdate", "blocks", "renewalDue", "replicas", "addressQuestion"]),
                set: $util.oneOfSetter($oneOfFields)
            });

            /**
             * Encodes the specified ControllerMessage message. Does not implicitly {@link glacis.v1.ControllerMessage.verify|verify} messages.
             * @function encode
             * @memberof glacis.v1.ControllerMessage
             * @static
             * @param {glacis.v1.ControllerMessage.$Properties} message ControllerMessage message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            ControllerMessage.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.bundle != null && $Object.hasOwnProperty.call(message, "bundle"))
                    $root.glacis.v1.SignedBundle.encode(message.bundle, writer.uint32(/* id 1, wireType 2 =*/10).fork(), _depth + 1).ldelim();
                if (message.reload != null && $Object.hasOwnProperty.call(message, "reload"))
                    $root.glacis.v1.Reload.encode(message.reload, writer.uint32(/* id 2, wireType 2 =*/18).fork(), _depth + 1).ldelim();
                if (message.keyUpdate != null && $Object.hasOwnProperty.call(message, "keyUpdate"))
                    $root.glacis.v1.Signed.encode(message.keyUpdate, writer.uint32(/* id 3, wireType 2 =*/26).fork(), _depth + 1).ldelim();
                if (message.blocks != null && $Object.hasOwnProperty.call(message, "blocks"))
                    $root.glacis.v1.Signed.encode(message.blocks, writer.uint32(/* id 4, wireType 2 =*/34).fork(), _depth + 1).ldelim();
                if (message.renewalDue != null && $Object.hasOwnProperty.call(message, "renewalDue"))
                    $root.glacis.v1.RenewalDue.encode(message.renewalDue, writer.uint32(/* id 5, wireType 2 =*/42).fork(), _depth + 1).ldelim();
                if (message.replicas != null && $Object.hasOwnProperty.call(message, "replicas"))
                    $root.glacis.v1.Replicas.encode(message.replicas, writer.uint32(/* id 6, wireType 2 =*/50).fork(), _depth + 1).ldelim();
                if (message.addressQuestion != null && $Object.hasOwnProperty.call(message, "addressQuestion"))
                    $root.glacis.v1.AddressQuestion.encode(message.addressQuestion, writer.uint32(/* id 7, wireType 2 =*/58).fork(), _depth + 1).ldelim();
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes a ControllerMessage message from the specified reader or buffer.
             * @function decode
             * @memberof glacis.v1.ControllerMessage
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {glacis.v1.ControllerMessage & glacis.v1.ControllerMessage.$Shape} ControllerMessage
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            ControllerMessage.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.glacis.v1.ControllerMessage();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            message.bundle = $root.glacis.v1.SignedBundle.decode(reader, reader.size(), $undefined, _depth + 1, message.bundle);
                            message.message = "bundle";
                            continue;
                        }
                    case 2: {
                            if (wireType !== 2)
                                break;
                            message.reload = $root.glacis.v1.Reload.decode(reader, reader.size(), $undefined, _depth + 1, message.reload);
                            message.message = "reload";
                            continue;
                        }
                    case 3: {
                            if (wireType !== 2)
                                break;
                            message.keyUpdate = $root.glacis.v1.Signed.decode(reader, reader.size(), $undefined, _depth + 1, message.keyUpdate);
                            message.message = "keyUpdate";
                            continue;
                        }
                    case 4: {
                            if (wireType !== 2)
                                break;
                            message.blocks = $root.glacis.v1.Signed.decode(reader, reader.size(), $undefined, _depth + 1, message.blocks);
                            message.message = "blocks";
                            continue;
                        }
                    case 5: {
                            if (wireType !== 2)
                                break;
                            message.renewalDue = $root.glacis.v1.RenewalDue.decode(reader, reader.size(), $undefined, _depth + 1, message.renewalDue);
                            message.message = "renewalDue";
                            continue;
                        }
                    case 6: {
                            if (wireType !== 2)
                                break;
                            message.replicas = $root.glacis.v1.Replicas.decode(reader, reader.size(), $undefined, _depth + 1, message.replicas);
                            message.message = "replicas";
                            continue;
                        }
                    case 7: {
                            if (wireType !== 2)
                                break;
                            message.addressQuestion = $root.glacis.v1.AddressQuestion.decode(reader, reader.size(), $undefined, _depth + 1, message.addressQuestion);
                            message.message = "addressQuestion";
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            /**
             * Creates a ControllerMessage message from a plain object. Also converts values to their respective internal types.
             * @function fromObject
             * @memberof glacis.v1.ControllerMessage
             * @static
             * @param {Object.<string,*>} object Plain object
             * @returns {glacis.v1.ControllerMessage} ControllerMessage
             */
            ControllerMessage.fromObject = function (object, _depth) {
                if (object instanceof $root.glacis.v1.ControllerMessage)
                    return object;
                if (!$util.isObject(object))
                    throw $TypeError(".glacis.v1.ControllerMessage: object expected");
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let message = new $root.glacis.v1.ControllerMessage();
                if (object.bundle != null) {
                    if (!$util.isObject(object.bundle))
                        throw $TypeError(".glacis.v1.ControllerMessage.bundle: object expected");
                    message.bundle = $root.glacis.v1.SignedBundle.fromObject(object.bundle, _depth + 1);
                }
                if (object.reload != null) {
                    if (!$util.isObject(object.reload))
                        throw $TypeError(".glacis.v1.ControllerMessage.reload: object expected");
                    message.reload = $root.glacis.v1.Reload.fromObject(object.reload, _depth + 1);
                }
                if (object.keyUpdate != null) {
                    if (!$util.isObject(object.keyUpdate))
                        throw $TypeError(".glacis.v1.ControllerMessage.keyUpdate: object expected");
                    message.keyUpdate = $root.glacis.v1.Signed.fromObject(object.keyUpdate, _depth + 1);
                }
                if (object.blocks != null) {
                    if (!$util.isObject(object.blocks))
                        throw $TypeError(".glacis.v1.ControllerMessage.blocks: object expected");
                    message.blocks = $root.glacis.v1.Signed.fromObject(object.blocks, _depth + 1);
                }
                if (object.renewalDue != null) {
                    if (!$util.isObject(object.renewalDue))
                        throw $TypeError(".glacis.v1.ControllerMessage.renewalDue: object expected");
                    message.renewalDue = $root.glacis.v1.RenewalDue.fromObject(object.renewalDue, _depth + 1);
                }
                if (object.replicas != null) {
                    if (!$util.isObject(object.replicas))
                        throw $TypeError(".glacis.v1.ControllerMessage.replicas: object expected");
                    message.replicas = $root.glacis.v1.Replicas.fromObject(object.replicas, _depth + 1);
                }
                if (object.addressQuestion != null) {
                    if (!$util.isObject(object.addressQuestion))
                        throw $TypeError(".glacis.v1.ControllerMessage.addressQuestion: object expected");
                    message.addressQuestion = $root.glacis.v1.AddressQuestion.fromObject(object.addressQuestion, _depth + 1);
                }
                return message;
            };

            /**
             * Creates a plain object from a ControllerMessage message. Also converts values to other types if specified.
             * @function toObject
             * @memberof glacis.v1.ControllerMessage
             * @static
             * @param {glacis.v1.ControllerMessage} message ControllerMessage
             * @param {$protobuf.IConversionOptions} [options] Conversion options
             * @returns {Object.<string,*>} Plain object
             */
            ControllerMessage.toObject = function (message, options, _depth) {
                if (!options)
                    options = {};
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let object = {};
                if (message.bundle != null && $Object.hasOwnProperty.call(message, "bundle")) {
                    object.bundle = $root.glacis.v1.SignedBundle.toObject(message.bundle, options, _depth + 1);
                    if (options.oneofs)
                        object.message = "bundle";
                }
                if (message.reload != null && $Object.hasOwnProperty.call(message, "reload")) {
                    object.reload = $root.glacis.v1.Reload.toObject(message.reload, options, _depth + 1);
                    if (options.oneofs)
                        object.message = "reload";
                }
                if (message.keyUpdate != null && $Object.hasOwnProperty.call(message, "keyUpdate")) {
                    object.keyUpdate = $root.glacis.v1.Signed.toObject(message.keyUpdate, options, _depth + 1);
                    if (options.oneofs)
                        object.message = "keyUpdate";
                }
                if (message.blocks != null && $Object.hasOwnProperty.call(message, "blocks")) {
                    object.blocks = $root.glacis.v1.Signed.toObject(message.blocks, options, _depth + 1);
                    if (options.oneofs)
                        object.message = "blocks";
                }
                if (message.renewalDue != null && $Object.hasOwnProperty.call(message, "renewalDue")) {
                    object.renewalDue = $root.glacis.v1.RenewalDue.toObject(message.renewalDue, options, _depth + 1);
                    if (options.oneofs)
                        object.message = "renewalDue";
                }
                if (message.replicas != null && $Object.hasOwnProperty.call(message, "replicas")) {
                    object.replicas = $root.glacis.v1.Replicas.toObject(message.replicas, options, _depth + 1);
                    if (options.oneofs)
                        object.message = "replicas";
                }
                if (message.addressQuestion != null && $Object.hasOwnProperty.call(message, "addressQuestion")) {
                    object.addressQuestion = $root.glacis.v1.AddressQuestion.toObject(message.addressQuestion, options, _depth + 1);
                    if (options.oneofs)
                        object.message = "addressQuestion";
                }
                return object;
            };

            /**
             * Converts this ControllerMessage to JSON.
             * @function toJSON
             * @memberof glacis.v1.ControllerMessage
             * @instance
             * @returns {Object.<string,*>} JSON object
             */
            ControllerMessage.prototype.toJSON = function() {
                return ControllerMessage.toObject(this, $protobuf.util.toJSONOptions);
            };

            return ControllerMessage;
        })();

        v1.Signed = (function() {

            /**
             * Properties of a Signed.
             * @typedef {Object} glacis.v1.Signed.$Properties
             * @property {Uint8Array|null} [payload] Signed payload
             * @property {Uint8Array|null} [signature] Signed signature
             * @property {string|null} [keyId] Signed keyId
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of a Signed.
             * @memberof glacis.v1
             * @interface ISigned
             * @augments glacis.v1.Signed.$Properties
             * @deprecated Use glacis.v1.Signed.$Properties instead.
             */

            /**
             * Shape of a Signed.
             * @typedef {glacis.v1.Signed.$Properties} glacis.v1.Signed.$Shape
             */

            /**
             * Constructs a new Signed.
             * @memberof glacis.v1
             * @classdesc Represents a Signed.
             * @constructor
             * @param {glacis.v1.Signed.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const Signed = function (properties) {
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * Signed payload.
             * @member {Uint8Array} payload
             * @memberof glacis.v1.Signed
             * @instance
             */
            Signed.prototype.payload = $util.newBuffer([]);

            /**
             * Signed signature.
             * @member {Uint8Array} signature
             * @memberof glacis.v1.Signed
             * @instance
             */
            Signed.prototype.signature = $util.newBuffer([]);

            /**
             * Signed keyId.
             * @member {string} keyId
             * @memberof glacis.v1.Signed
             * @instance
             */
            Signed.prototype.keyId = "";

            /**
             * Encodes the specified Signed message. Does not implicitly {@link glacis.v1.Signed.verify|verify} messages.
             * @function encode
             * @memberof glacis.v1.Signed
             * @static
             * @param {glacis.v1.Signed.$Properties} message Signed message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            Signed.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.payload != null && $Object.hasOwnProperty.call(message, "payload") && message.payload.length)
                    writer.uint32(/* id 1, wireType 2 =*/10).bytes(message.payload);
                if (message.signature != null && $Object.hasOwnProperty.call(message, "signature") && message.signature.length)
                    writer.uint32(/* id 2, wireType 2 =*/18).bytes(message.signature);
                if (message.keyId != null && $Object.hasOwnProperty.call(message, "keyId") && message.keyId !== "")
                    writer.uint32(/* id 3, wireType 2 =*/26).string(message.keyId);
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes a Signed message from the specified reader or buffer.
             * @function decode
             * @memberof glacis.v1.Signed
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {glacis.v1.Signed & glacis.v1.Signed.$Shape} Signed
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            Signed.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.glacis.v1.Signed();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.bytes()).length)
                                message.payload = value;
                            else
                                delete message.payload;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.bytes()).length)
                                message.signature = value;
                            else
                                delete message.signature;
                            continue;
                        }
                    case 3: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.keyId = value;
                            else
                                delete message.keyId;
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            /**
             * Creates a Signed message from a plain object. Also converts values to their respective internal types.
             * @function fromObject
             * @memberof glacis.v1.Signed
             * @static
             * @param {Object.<string,*>} object Plain object
             * @returns {glacis.v1.Signed} Signed
             */
            Signed.fromObject = function (object, _depth) {
                if (object instanceof $root.glacis.v1.Signed)
                    return object;
                if (!$util.isObject(object))
                    throw $TypeError(".glacis.v1.Signed: object expected");
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let message = new $root.glacis.v1.Signed();
                if (object.payload != null)
                    if (object.payload.length)
                        if (typeof object.payload === "string")
                            $util.base64.decode(object.payload, message.payload = $util.newBuffer($util.base64.length(object.payload)), 0);
                        else if (object.payload.length >= 0)
                            message.payload = object.payload;
                if (object.signature != null)
                    if (object.signature.length)
                        if (typeof object.signature === "string")
                            $util.base64.decode(object.signature, message.signature = $util.newBuffer($util.base64.length(object.signature)), 0);
                        else if (object.signature.length >= 0)
                            message.signature = object.signature;
                if (object.keyId != null)
                    if (typeof object.keyId !== "string" || object.keyId.length)
                        message.keyId = $String(object.keyId);
                return message;
            };

            /**
             * Creates a plain object from a Signed message. Also converts values to other types if specified.
             * @function toObject
             * @memberof glacis.v1.Signed
             * @static
             * @param {glacis.v1.Signed} message Signed
             * @param {$protobuf.IConversionOptions} [options] Conversion options
             * @returns {Object.<string,*>} Plain object
             */
            Signed.toObject = function (message, options, _depth) {
                if (!options)
                    options = {};
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let object = {};
                if (options.defaults) {
                    if (options.bytes === $String)
                        object.payload = "";
                    else {
                        object.payload = [];
                        if (options.bytes !== $Array)
                            object.payload = $util.newBuffer(object.payload);
                    }
                    if (options.bytes === $String)
                        object.signature = "";
                    else {
                        object.signature = [];
                        if (options.bytes !== $Array)
                            object.signature = $util.newBuffer(object.signature);
                    }
                    object.keyId = "";
                }
                if (message.payload != null && $Object.hasOwnProperty.call(message, "payload"))
                    object.payload = options.bytes === $String ? $util.base64.encode(message.payload, 0, message.payload.length) : options.bytes === $Array ? $Array.prototype.slice.call(message.payload) : message.payload;
                if (message.signature != null && $Object.hasOwnProperty.call(message, "signature"))
                    object.signature = options.bytes === $String ? $util.base64.encode(message.signature, 0, message.signature.length) : options.bytes === $Array ? $Array.prototype.slice.call(message.signature) : message.signature;
                if (message.keyId != null && $Object.hasOwnProperty.call(message, "keyId"))
                    object.keyId = message.keyId;
                return object;
            };

            /**
             * Converts this Signed to JSON.
             * @function toJSON
             * @memberof glacis.v1.Signed
             * @instance
             * @returns {Object.<string,*>} JSON object
             */
            Signed.prototype.toJSON = function() {
                return Signed.toObject(this, $protobuf.util.toJSONOptions);
            };

            return Signed;
        })();

        v1.KeyUpdate = (function() {

            /**
             * Properties of a KeyUpdate.
             * @typedef {Object} glacis.v1.KeyUpdate.$Properties
             * @property {number|Long|null} [serial] KeyUpdate serial
             * @property {glacis.v1.SigningKey.$Properties|null} [key] KeyUpdate key
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of a KeyUpdate.
             * @memberof glacis.v1
             * @interface IKeyUpdate
             * @augments glacis.v1.KeyUpdate.$Properties
             * @deprecated Use glacis.v1.KeyUpdate.$Properties instead.
             */

            /**
             * Shape of a KeyUpdate.
             * @typedef {glacis.v1.KeyUpdate.$Properties} glacis.v1.KeyUpdate.$Shape
             */

            /**
             * Constructs a new KeyUpdate.
             * @memberof glacis.v1
             * @classdesc Represents a KeyUpdate.
             * @constructor
             * @param {glacis.v1.KeyUpdate.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const KeyUpdate = function (properties) {
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * KeyUpdate serial.
             * @member {number|Long} serial
             * @memberof glacis.v1.KeyUpdate
             * @instance
             */
            KeyUpdate.prototype.serial = $util.Long ? $util.Long.fromBits(0,0,true) : 0;

            /**
             * KeyUpdate key.
             * @member {glacis.v1.SigningKey.$Properties|null|undefined} key
             * @memberof glacis.v1.KeyUpdate
             * @instance
             */
            KeyUpdate.prototype.key = null;

            /**
             * Encodes the specified KeyUpdate message. Does not implicitly {@link glacis.v1.KeyUpdate.verify|verify} messages.
             * @function encode
             * @memberof glacis.v1.KeyUpdate
             * @static
             * @param {glacis.v1.KeyUpdate.$Properties} message KeyUpdate message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            KeyUpdate.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.serial != null && $Object.hasOwnProperty.call(message, "serial") && (typeof message.serial === "object" ? message.serial.low || message.serial.high : message.serial !== 0))
                    writer.uint32(/* id 1, wireType 0 =*/8).uint64(message.serial);
                if (message.key != null && $Object.hasOwnProperty.call(message, "key"))
                    $root.glacis.v1.SigningKey.encode(message.key, writer.uint32(/* id 2, wireType 2 =*/18).fork(), _depth + 1).ldelim();
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes a KeyUpdate message from the specified reader or buffer.
             * @function decode
             * @memberof glacis.v1.KeyUpdate
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {glacis.v1.KeyUpdate & glacis.v1.KeyUpdate.$Shape} KeyUpdate
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            KeyUpdate.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.glacis.v1.KeyUpdate();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 0)
                                break;
                            if (typeof (value = reader.uint64()) === "object" ? value.low || value.high : value !== 0)
                                message.serial = value;
                            else
                                delete message.serial;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 2)
                                break;
                            message.key = $root.glacis.v1.SigningKey.decode(reader, reader.size(), $undefined, _depth + 1, message.key);
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            /**
             * Creates a KeyUpdate message from a plain object. Also converts values to their respective internal types.
             * @function fromObject
             * @memberof glacis.v1.KeyUpdate
             * @static
             * @param {Object.<string,*>} object Plain object
             * @returns {glacis.v1.KeyUpdate} KeyUpdate
             */
            KeyUpdate.fromObject = function (object, _depth) {
                if (object instanceof $root.glacis.v1.KeyUpdate)
                    return object;
                if (!$util.isObject(object))
                    throw $TypeError(".glacis.v1.KeyUpdate: object expected");
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let message = new $root.glacis.v1.KeyUpdate();
                if (object.serial != null)
                    if (typeof object.serial === "object" ? object.serial.low || object.serial.high : $Number(object.serial) !== 0)
                        if ($util.Long)
                            message.serial = $util.Long.fromValue(object.serial, true);
                        else if (typeof object.serial === "string")
                            message.serial = $parseInt(object.serial, 10);
                        else if (typeof object.serial === "number")
                            message.serial = object.serial;
                        else if (typeof object.serial === "object")
                            message.serial = new $util.LongBits(object.serial.low >>> 0, object.serial.high >>> 0).toNumber(true);
                if (object.key != null) {
                    if (!$util.isObject(object.key))
                        throw $TypeError(".glacis.v1.KeyUpdate.key: object expected");
                    message.key = $root.glacis.v1.SigningKey.fromObject(object.key, _depth + 1);
                }
                return message;
            };

            /**
             * Creates a plain object from a KeyUpdate message. Also converts values to other types if specified.
             * @function toObject
             * @memberof glacis.v1.KeyUpdate
             * @static
             * @param {glacis.v1.KeyUpdate} message KeyUpdate
             * @param {$protobuf.IConversionOptions} [options] Conversion options
             * @returns {Object.<string,*>} Plain object
             */
            KeyUpdate.toObject = function (message, options, _depth) {
                if (!options)
                    options = {};
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let object = {};
                if (options.defaults) {
                    if ($util.Long) {
                        let long = new $util.Long(0, 0, true);
                        object.serial = options.longs === $String ? long.toString() : options.longs === $Number ? long.toNumber() : typeof $BigInt !== "undefined" && options.longs === $BigInt ? long.toBigInt() : long;
                    } else
                        object.serial = options.longs === $String ? "0" : typeof $BigInt !== "undefined" && options.longs === $BigInt ? $BigInt("0") : 0;
                    object.key = null;
                }
                if (message.serial != null && $Object.hasOwnProperty.call(message, "serial"))
                    if (typeof $BigInt !== "undefined" && options.longs === $BigInt)
                        object.serial = typeof message.serial === "number" ? $BigInt(message.serial) : $util.Long.fromBits(message.serial.low >>> 0, message.serial.high >>> 0, true).toBigInt();
                    else if (typeof message.serial === "number")
                        object.serial = options.longs === $String ? $String(message.serial) : message.serial;
                    else
                        object.serial = options.longs === $String ? $util.Long.prototype.toString.call(message.serial) : options.longs === $Number ? new $util.LongBits(message.serial.low >>> 0, message.serial.high >>> 0).toNumber(true) : message.serial;
                if (message.key != null && $Object.hasOwnProperty.call(message, "key"))
                    object.key = $root.glacis.v1.SigningKey.toObject(message.key, options, _depth + 1);
                return object;
            };

            /**
             * Converts this KeyUpdate to JSON.
             * @function toJSON
             * @memberof glacis.v1.KeyUpdate
             * @instance
             * @returns {Object.<string,*>} JSON object
             */
            KeyUpdate.prototype.toJSON = function() {
                return KeyUpdate.toObject(this, $protobuf.util.toJSONOptions);
            };

            return KeyUpdate;
        })();

        v1.BlockList = (function() {

            /**
             * Properties of a BlockList.
             * @typedef {Object} glacis.v1.BlockList.$Properties
             * @property {number|Long|null} [serial] BlockList serial
             * @property {Array.<glacis.v1.Block.$Properties>|null} [blocks] BlockList blocks
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of a BlockList.
             * @memberof glacis.v1
             * @interface IBlockList
             * @augments glacis.v1.BlockList.$Properties
             * @deprecated Use glacis.v1.BlockList.$Properties instead.
             */

            /**
             * Shape of a BlockList.
             * @typedef {glacis.v1.BlockList.$Properties} glacis.v1.BlockList.$Shape
             */

            /**
             * Constructs a new BlockList.
             * @memberof glacis.v1
             * @classdesc Represents a BlockList.
             * @constructor
             * @param {glacis.v1.BlockList.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const BlockList = function (properties) {
                this.blocks = [];
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * BlockList serial.
             * @member {number|Long} serial
             * @memberof glacis.v1.BlockList
             * @instance
             */
            BlockList.prototype.serial = $util.Long ? $util.Long.fromBits(0,0,true) : 0;

            /**
             * BlockList blocks.
             * @member {Array.<glacis.v1.Block.$Properties>} blocks
             * @memberof glacis.v1.BlockList
             * @instance
             */
            BlockList.prototype.blocks = $util.emptyArray;

            /**
             * Encodes the specified BlockList message. Does not implicitly {@link glacis.v1.BlockList.verify|verify} messages.
             * @function encode
             * @memberof glacis.v1.BlockList
             * @static
             * @param {glacis.v1.BlockList.$Properties} message BlockList message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            BlockList.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.serial != null && $Object.hasOwnProperty.call(message, "serial") && (typeof message.serial === "object" ? message.serial.low || message.serial.high : message.serial !== 0))
                    writer.uint32(/* id 1, wireType 0 =*/8).uint64(message.serial);
                if (message.blocks != null && message.blocks.length)
                    for (let i = 0; i < message.blocks.length; ++i)
                        $root.glacis.v1.Block.encode(message.blocks[i], writer.uint32(/* id 2, wireType 2 =*/18).fork(), _depth + 1).ldelim();
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes a BlockList message from the specified reader or buffer.
             * @function decode
             * @memberof glacis.v1.BlockList
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {glacis.v1.BlockList & glacis.v1.BlockList.$Shape} BlockList
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            BlockList.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.glacis.v1.BlockList();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 0)
                                break;
                            if (typeof (value = reader.uint64()) === "object" ? value.low || value.high : value !== 0)
                                message.serial = value;
                            else
                                delete message.serial;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 2)
                                break;
                            if (!(message.blocks && message.blocks.length))
                                message.blocks = [];
                            message.blocks.push($root.glacis.v1.Block.decode(reader, reader.size(), $undefined, _depth + 1));
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            /**
             * Creates a BlockList message from a plain object. Also converts values to their respective internal types.
             * @function fromObject
             * @memberof glacis.v1.BlockList
             * @static
             * @param {Object.<string,*>} object Plain object
             * @returns {glacis.v1.BlockList} BlockList
             */
            BlockList.fromObject = function (object, _depth) {
                if (object instanceof $root.glacis.v1.BlockList)
                    return object;
                if (!$util.isObject(object))
                    throw $TypeError(".glacis.v1.BlockList: object expected");
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let message = new $root.glacis.v1.BlockList();
                if (object.serial != null)
                    if (typeof object.serial === "object" ? object.serial.low || object.serial.high : $Number(object.serial) !== 0)
                        if ($util.Long)
                            message.serial = $util.Long.fromValue(object.serial, true);
                        else if (typeof object.serial === "string")
                            message.serial = $parseInt(object.serial, 10);
                        else if (typeof object.serial === "number")
                            message.serial = object.serial;
                        else if (typeof object.serial === "object")
                            message.serial = new $util.LongBits(object.serial.low >>> 0, object.serial.high >>> 0).toNumber(true);
                if (object.blocks) {
                    if (!$Array.isArray(object.blocks))
                        throw $TypeError(".glacis.v1.BlockList.blocks: array expected");
                    message.blocks = $Array(object.blocks.length);
                    for (let i = 0; i < object.blocks.length; ++i) {
                        if (!$util.isObject(object.blocks[i]))
                            throw $TypeError(".glacis.v1.BlockList.blocks: object expected");
                        message.blocks[i] = $root.glacis.v1.Block.fromObject(object.blocks[i], _depth + 1);
                    }
                }
                return message;
            };

            /**
             * Creates a plain object from a BlockList message. Also converts values to other types if specified.
             * @function toObject
             * @memberof glacis.v1.BlockList
             * @static
             * @param {glacis.v1.BlockList} message BlockList
             * @param {$protobuf.IConversionOptions} [options] Conversion options
             * @returns {Object.<string,*>} Plain object
             */
            BlockList.toObject = function (message, options, _depth) {
                if (!options)
                    options = {};
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let object = {};
                if (options.arrays || options.defaults)
                    object.blocks = [];
                if (options.defaults)
                    if ($util.Long) {
                        let long = new $util.Long(0, 0, true);
                        object.serial = options.longs === $String ? long.toString() : options.longs === $Number ? long.toNumber() : typeof $BigInt !== "undefined" && options.longs === $BigInt ? long.toBigInt() : long;
                    } else
                        object.serial = options.longs === $String ? "0" : typeof $BigInt !== "undefined" && options.longs === $BigInt ? $BigInt("0") : 0;
                if (message.serial != null && $Object.hasOwnProperty.call(message, "serial"))
                    if (typeof $BigInt !== "undefined" && options.longs === $BigInt)
                        object.serial = typeof message.serial === "number" ? $BigInt(message.serial) : $util.Long.fromBits(message.serial.low >>> 0, message.serial.high >>> 0, true).toBigInt();
                    else if (typeof message.serial === "number")
                        object.serial = options.longs === $String ? $String(message.serial) : message.serial;
                    else
                        object.serial = options.longs === $String ? $util.Long.prototype.toString.call(message.serial) : options.longs === $Number ? new $util.LongBits(message.serial.low >>> 0, message.serial.high >>> 0).toNumber(true) : message.serial;
                if (message.blocks && message.blocks.length) {
                    object.blocks = $Array(message.blocks.length);
                    for (let j = 0; j < message.blocks.length; ++j)
                        object.blocks[j] = $root.glacis.v1.Block.toObject(message.blocks[j], options, _depth + 1);
                }
                return object;
            };

            /**
             * Converts this BlockList to JSON.
             * @function toJSON
             * @memberof glacis.v1.BlockList
             * @instance
             * @returns {Object.<string,*>} JSON object
             */
            BlockList.prototype.toJSON = function() {
                return BlockList.toObject(this, $protobuf.util.toJSONOptions);
            };

            return BlockList;
        })();

        v1.Block = (function() {

            /**
             * Properties of a Block.
             * @typedef {Object} glacis.v1.Block.$Properties
             * @property {string|null} [cidr] Block cidr
             * @property {string|null} [table] Block table
             * @property {number|Long|null} [expiresAtMs] Block expiresAtMs
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of a Block.
             * @memberof glacis.v1
             * @interface IBlock
             * @augments glacis.v1.Block.$Properties
             * @deprecated Use glacis.v1.Block.$Properties instead.
             */

            /**
             * Shape of a Block.
             * @typedef {glacis.v1.Block.$Properties} glacis.v1.Block.$Shape
             */

            /**
             * Constructs a new Block.
             * @memberof glacis.v1
             * @classdesc Represents a Block.
             * @constructor
             * @param {glacis.v1.Block.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const Block = function (properties) {
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * Block cidr.
             * @member {string} cidr
             * @memberof glacis.v1.Block
             * @instance
             */
            Block.prototype.cidr = "";

            /**
             * Block table.
             * @member {string} table
             * @memberof glacis.v1.Block
             * @instance
             */
            Block.prototype.table = "";

            /**
             * Block expiresAtMs.
             * @member {number|Long} expiresAtMs
             * @memberof glacis.v1.Block
             * @instance
             */
            Block.prototype.expiresAtMs = $util.Long ? $util.Long.fromBits(0,0,true) : 0;

            /**
             * Encodes the specified Block message. Does not implicitly {@link glacis.v1.Block.verify|verify} messages.
             * @function encode
             * @memberof glacis.v1.Block
             * @static
             * @param {glacis.v1.Block.$Properties} message Block message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            Block.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.cidr != null && $Object.hasOwnProperty.call(message, "cidr") && message.cidr !== "")
                    writer.uint32(/* id 1, wireType 2 =*/10).string(message.cidr);
                if (message.table != null && $Object.hasOwnProperty.call(message, "table") && message.table !== "")
                    writer.uint32(/* id 2, wireType 2 =*/18).string(message.table);
                if (message.expiresAtMs != null && $Object.hasOwnProperty.call(message, "expiresAtMs") && (typeof message.expiresAtMs === "object" ? message.expiresAtMs.low || message.expiresAtMs.high : message.expiresAtMs !== 0))
                    writer.uint32(/* id 3, wireType 0 =*/24).uint64(message.expiresAtMs);
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes a Block message from the specified reader or buffer.
             * @function decode
             * @memberof glacis.v1.Block
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {glacis.v1.Block & glacis.v1.Block.$Shape} Block
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            Block.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.glacis.v1.Block();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.cidr = value;
                            else
                                delete message.cidr;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.table = value;
                            else
                                delete message.table;
                            continue;
                        }
                    case 3: {
                            if (wireType !== 0)
                                break;
                            if (typeof (value = reader.uint64()) === "object" ? value.low || value.high : value !== 0)
                                message.expiresAtMs = value;
                            else
                                delete message.expiresAtMs;
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            /**
             * Creates a Block message from a plain object. Also converts values to their respective internal types.
             * @function fromObject
             * @memberof glacis.v1.Block
             * @static
             * @param {Object.<string,*>} object Plain object
             * @returns {glacis.v1.Block} Block
             */
            Block.fromObject = function (object, _depth) {
                if (object instanceof $root.glacis.v1.Block)
                    return object;
                if (!$util.isObject(object))
                    throw $TypeError(".glacis.v1.Block: object expected");
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let message = new $root.glacis.v1.Block();
                if (object.cidr != null)
                    if (typeof object.cidr !== "string" || object.cidr.length)
                        message.cidr = $String(object.cidr);
                if (object.table != null)
                    if (typeof object.table !== "string" || object.table.length)
                        message.table = $String(object.table);
                if (object.expiresAtMs != null)
                    if (typeof object.expiresAtMs === "object" ? object.expiresAtMs.low || object.expiresAtMs.high : $Number(object.expiresAtMs) !== 0)
                        if ($util.Long)
                            message.expiresAtMs = $util.Long.fromValue(object.expiresAtMs, true);
                        else if (typeof object.expiresAtMs === "string")
                            message.expiresAtMs = $parseInt(object.expiresAtMs, 10);
                        else if (typeof object.expiresAtMs === "number")
                            message.expiresAtMs = object.expiresAtMs;
                        else if (typeof object.expiresAtMs === "object")
                            message.expiresAtMs = new $util.LongBits(object.expiresAtMs.low >>> 0, object.expiresAtMs.high >>> 0).toNumber(true);
                return message;
            };

            /**
             * Creates a plain object from a Block message. Also converts values to other types if specified.
             * @function toObject
             * @memberof glacis.v1.Block
             * @static
             * @param {glacis.v1.Block} message Block
             * @param {$protobuf.IConversionOptions} [options] Conversion options
             * @returns {Object.<string,*>} Plain object
             */
            Block.toObject = function (message, options, _depth) {
                if (!options)
                    options = {};
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let object = {};
                if (options.defaults) {
                    object.cidr = "";
                    object.table = "";
                    if ($util.Long) {
                        let long = new $util.Long(0, 0, true);
                        object.expiresAtMs = options.longs === $String ? long.toString() : options.longs === $Number ? long.toNumber() : typeof $BigInt !== "undefined" && options.longs === $BigInt ? long.toBigInt() : long;
                    } else
                        object.expiresAtMs = options.longs === $String ? "0" : typeof $BigInt !== "undefined" && options.longs === $BigInt ? $BigInt("0") : 0;
                }
                if (message.cidr != null && $Object.hasOwnProperty.call(message, "cidr"))
                    object.cidr = message.cidr;
                if (message.table != null && $Object.hasOwnProperty.call(message, "table"))
                    object.table = message.table;
                if (message.expiresAtMs != null && $Object.hasOwnProperty.call(message, "expiresAtMs"))
                    if (typeof $BigInt !== "undefined" && options.longs === $BigInt)
                        object.expiresAtMs = typeof message.expiresAtMs === "number" ? $BigInt(message.expiresAtMs) : $util.Long.fromBits(message.expiresAtMs.low >>> 0, message.expiresAtMs.high >>> 0, true).toBigInt();
                    else if (typeof message.expiresAtMs === "number")
                        object.expiresAtMs = options.longs === $String ? $String(message.expiresAtMs) : message.expiresAtMs;
                    else
                        object.expiresAtMs = options.longs === $String ? $util.Long.prototype.toString.call(message.expiresAtMs) : options.longs === $Number ? new $util.LongBits(message.expiresAtMs.low >>> 0, message.expiresAtMs.high >>> 0).toNumber(true) : message.expiresAtMs;
                return object;
            };

            /**
             * Converts this Block to JSON.
             * @function toJSON
             * @memberof glacis.v1.Block
             * @instance
             * @returns {Object.<string,*>} JSON object
             */
            Block.prototype.toJSON = function() {
                return Block.toObject(this, $protobuf.util.toJSONOptions);
            };

            return Block;
        })();

        v1.RenewalDue = (function() {

            /**
             * Properties of a RenewalDue.
             * @typedef {Object} glacis.v1.RenewalDue.$Properties
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of a RenewalDue.
             * @memberof glacis.v1
             * @interface IRenewalDue
             * @augments glacis.v1.RenewalDue.$Properties
             * @deprecated Use glacis.v1.RenewalDue.$Properties instead.
             */

            /**
             * Shape of a RenewalDue.
             * @typedef {glacis.v1.RenewalDue.$Properties} glacis.v1.RenewalDue.$Shape
             */

            /**
             * Constructs a new RenewalDue.
             * @memberof glacis.v1
             * @classdesc Represents a RenewalDue.
             * @constructor
             * @param {glacis.v1.RenewalDue.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const RenewalDue = function (properties) {
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * Encodes the specified RenewalDue message. Does not implicitly {@link glacis.v1.RenewalDue.verify|verify} messages.
             * @function encode
             * @memberof glacis.v1.RenewalDue
             * @static
             * @param {glacis.v1.RenewalDue.$Properties} message RenewalDue message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            RenewalDue.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes a RenewalDue message from the specified reader or buffer.
             * @function decode
             * @memberof glacis.v1.RenewalDue
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {glacis.v1.RenewalDue & glacis.v1.RenewalDue.$Shape} RenewalDue
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            RenewalDue.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.glacis.v1.RenewalDue();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    reader.skipType(tag & 7, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            /**
             * Creates a RenewalDue message from a plain object. Also converts values to their respective internal types.
             * @function fromObject
             * @memberof glacis.v1.RenewalDue
             * @static
             * @param {Object.<string,*>} object Plain object
             * @returns {glacis.v1.RenewalDue} RenewalDue
             */
            RenewalDue.fromObject = function (object, _depth) {
                if (object instanceof $root.glacis.v1.RenewalDue)
                    return object;
                if (!$util.isObject(object))
                    throw $TypeError(".glacis.v1.RenewalDue: object expected");
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                return new $root.glacis.v1.RenewalDue();
            };

            /**
             * Creates a plain object from a RenewalDue message. Also converts values to other types if specified.
             * @function toObject
             * @memberof glacis.v1.RenewalDue
             * @static
             * @param {glacis.v1.RenewalDue} message RenewalDue
             * @param {$protobuf.IConversionOptions} [options] Conversion options
             * @returns {Object.<string,*>} Plain object
             */
            RenewalDue.toObject = function () {
                return {};
            };

            /**
             * Converts this RenewalDue to JSON.
             * @function toJSON
             * @memberof glacis.v1.RenewalDue
             * @instance
             * @returns {Object.<string,*>} JSON object
             */
            RenewalDue.prototype.toJSON = function() {
                return RenewalDue.toObject(this, $protobuf.util.toJSONOptions);
            };

            return RenewalDue;
        })();

        v1.Replicas = (function() {

            /**
             * Properties of a Replicas.
             * @typedef {Object} glacis.v1.Replicas.$Properties
             * @property {Array.<string>|null} [addresses] Replicas addresses
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of a Replicas.
             * @memberof glacis.v1
             * @interface IReplicas
             * @augments glacis.v1.Replicas.$Properties
             * @deprecated Use glacis.v1.Replicas.$Properties instead.
             */

            /**
             * Shape of a Replicas.
             * @typedef {glacis.v1.Replicas.$Properties} glacis.v1.Replicas.$Shape
             */

            /**
             * Constructs a new Replicas.
             * @memberof glacis.v1
             * @classdesc Represents a Replicas.
             * @constructor
             * @param {glacis.v1.Replicas.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const Replicas = function (properties) {
                this.addresses = [];
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * Replicas addresses.
             * @member {Array.<string>} addresses
             * @memberof glacis.v1.Replicas
             * @instance
             */
            Replicas.prototype.addresses = $util.emptyArray;

            /**
             * Encodes the specified Replicas message. Does not implicitly {@link glacis.v1.Replicas.verify|verify} messages.
             * @function encode
             * @memberof glacis.v1.Replicas
             * @static
             * @param {glacis.v1.Replicas.$Properties} message Replicas message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            Replicas.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.addresses != null && message.addresses.length)
                    for (let i = 0; i < message.addresses.length; ++i)
                        writer.uint32(/* id 1, wireType 2 =*/10).string(message.addresses[i]);
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes a Replicas message from the specified reader or buffer.
             * @function decode
             * @memberof glacis.v1.Replicas
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {glacis.v1.Replicas & glacis.v1.Replicas.$Shape} Replicas
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            Replicas.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.glacis.v1.Replicas();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            if (!(message.addresses && message.addresses.length))
                                message.addresses = [];
                            message.addresses.push(reader.stringVerify());
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            /**
             * Creates a Replicas message from a plain object. Also converts values to their respective internal types.
             * @function fromObject
             * @memberof glacis.v1.Replicas
             * @static
             * @param {Object.<string,*>} object Plain object
             * @returns {glacis.v1.Replicas} Replicas
             */
            Replicas.fromObject = function (object, _depth) {
                if (object instanceof $root.glacis.v1.Replicas)
                    return object;
                if (!$util.isObject(object))
                    throw $TypeError(".glacis.v1.Replicas: object expected");
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let message = new $root.glacis.v1.Replicas();
                if (object.addresses) {
                    if (!$Array.isArray(object.addresses))
                        throw $TypeError(".glacis.v1.Replicas.addresses: array expected");
                    message.addresses = $Array(object.addresses.length);
                    for (let i = 0; i < object.addresses.length; ++i)
                        message.addresses[i] = $String(object.addresses[i]);
                }
                return message;
            };

            /**
             * Creates a plain object from a Replicas message. Also converts values to other types if specified.
             * @function toObject
             * @memberof glacis.v1.Replicas
             * @static
             * @param {glacis.v1.Replicas} message Replicas
             * @param {$protobuf.IConversionOptions} [options] Conversion options
             * @returns {Object.<string,*>} Plain object
             */
            Replicas.toObject = function (message, options, _depth) {
                if (!options)
                    options = {};
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let object = {};
                if (options.arrays || options.defaults)
                    object.addresses = [];
                if (message.addresses && message.addresses.length) {
                    object.addresses = $Array(message.addresses.length);
                    for (let j = 0; j < message.addresses.length; ++j)
                        object.addresses[j] = message.addresses[j];
                }
                return object;
            };

            /**
             * Converts this Replicas to JSON.
             * @function toJSON
             * @memberof glacis.v1.Replicas
             * @instance
             * @returns {Object.<string,*>} JSON object
             */
            Replicas.prototype.toJSON = function() {
                return Replicas.toObject(this, $protobuf.util.toJSONOptions);
            };

            return Replicas;
        })();

        v1.Reload = (function() {

            /**
             * Properties of a Reload.
             * @typedef {Object} glacis.v1.Reload.$Properties
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of a Reload.
             * @memberof glacis.v1
             * @interface IReload
             * @augments glacis.v1.Reload.$Properties
             * @deprecated Use glacis.v1.Reload.$Properties instead.
             */

            /**
             * Shape of a Reload.
             * @typedef {glacis.v1.Reload.$Properties} glacis.v1.Reload.$Shape
             */

            /**
             * Constructs a new Reload.
             * @memberof glacis.v1
             * @classdesc Represents a Reload.
             * @constructor
             * @param {glacis.v1.Reload.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const Reload = function (properties) {
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * Encodes the specified Reload message. Does not implicitly {@link glacis.v1.Reload.verify|verify} messages.
             * @function encode
             * @memberof glacis.v1.Reload
             * @static
             * @param {glacis.v1.Reload.$Properties} message Reload message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            Reload.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes a Reload message from the specified reader or buffer.
             * @function decode
             * @memberof glacis.v1.Reload
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {glacis.v1.Reload & glacis.v1.Reload.$Shape} Reload
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            Reload.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.glacis.v1.Reload();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    reader.skipType(tag & 7, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            /**
             * Creates a Reload message from a plain object. Also converts values to their respective internal types.
             * @function fromObject
             * @memberof glacis.v1.Reload
             * @static
             * @param {Object.<string,*>} object Plain object
             * @returns {glacis.v1.Reload} Reload
             */
            Reload.fromObject = function (object, _depth) {
                if (object instanceof $root.glacis.v1.Reload)
                    return object;
                if (!$util.isObject(object))
                    throw $TypeError(".glacis.v1.Reload: object expected");
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                return new $root.glacis.v1.Reload();
            };

            /**
             * Creates a plain object from a Reload message. Also converts values to other types if specified.
             * @function toObject
             * @memberof glacis.v1.Reload
             * @static
             * @param {glacis.v1.Reload} message Reload
             * @param {$protobuf.IConversionOptions} [options] Conversion options
             * @returns {Object.<string,*>} Plain object
             */
            Reload.toObject = function () {
                return {};
            };

            /**
             * Converts this Reload to JSON.
             * @function toJSON
             * @memberof glacis.v1.Reload
             * @instance
             * @returns {Object.<string,*>} JSON object
             */
            Reload.prototype.toJSON = function() {
                return Reload.toObject(this, $protobuf.util.toJSONOptions);
            };

            return Reload;
        })();

        v1.AddressQuestion = (function() {

            /**
             * Properties of an AddressQuestion.
             * @typedef {Object} glacis.v1.AddressQuestion.$Properties
             * @property {string|null} [id] AddressQuestion id
             * @property {string|null} [address] AddressQuestion address
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of an AddressQuestion.
             * @memberof glacis.v1
             * @interface IAddressQuestion
             * @augments glacis.v1.AddressQuestion.$Properties
             * @deprecated Use glacis.v1.AddressQuestion.$Properties instead.
             */

            /**
             * Shape of an AddressQuestion.
             * @typedef {glacis.v1.AddressQuestion.$Properties} glacis.v1.AddressQuestion.$Shape
             */

            /**
             * Constructs a new AddressQuestion.
             * @memberof glacis.v1
             * @classdesc Represents an AddressQuestion.
             * @constructor
             * @param {glacis.v1.AddressQuestion.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const AddressQuestion = function (properties) {
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * AddressQuestion id.
             * @member {string} id
             * @memberof glacis.v1.AddressQuestion
             * @instance
             */
            AddressQuestion.prototype.id = "";

            /**
             * AddressQuestion address.
             * @member {string} address
             * @memberof glacis.v1.AddressQuestion
             * @instance
             */
            AddressQuestion.prototype.address = "";

            /**
             * Encodes the specified AddressQuestion message. Does not implicitly {@link glacis.v1.AddressQuestion.verify|verify} messages.
             * @function encode
             * @memberof glacis.v1.AddressQuestion
             * @static
             * @param {glacis.v1.AddressQuestion.$Properties} message AddressQuestion message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            AddressQuestion.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.id != null && $Object.hasOwnProperty.call(message, "id") && message.id !== "")
                    writer.uint32(/* id 1, wireType 2 =*/10).string(message.id);
                if (message.address != null && $Object.hasOwnProperty.call(message, "address") && message.address !== "")
                    writer.uint32(/* id 2, wireType 2 =*/18).string(message.address);
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes an AddressQuestion message from the specified reader or buffer.
             * @function decode
             * @memberof glacis.v1.AddressQuestion
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {glacis.v1.AddressQuestion & glacis.v1.AddressQuestion.$Shape} AddressQuestion
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            AddressQuestion.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.glacis.v1.AddressQuestion();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.id = value;
                            else
                                delete message.id;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.address = value;
                            else
                                delete message.address;
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            /**
             * Creates an AddressQuestion message from a plain object. Also converts values to their respective internal types.
             * @function fromObject
             * @memberof glacis.v1.AddressQuestion
             * @static
             * @param {Object.<string,*>} object Plain object
             * @returns {glacis.v1.AddressQuestion} AddressQuestion
             */
            AddressQuestion.fromObject = function (object, _depth) {
                if (object instanceof $root.glacis.v1.AddressQuestion)
                    return object;
                if (!$util.isObject(object))
                    throw $TypeError(".glacis.v1.AddressQuestion: object expected");
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let message = new $root.glacis.v1.AddressQuestion();
                if (object.id != null)
                    if (typeof object.id !== "string" || object.id.length)
                        message.id = $String(object.id);
                if (object.address != null)
                    if (typeof object.address !== "string" || object.address.length)
                        message.address = $String(object.address);
                return message;
            };

            /**
             * Creates a plain object from an AddressQuestion message. Also converts values to other types if specified.
             * @function toObject
             * @memberof glacis.v1.AddressQuestion
             * @static
             * @param {glacis.v1.AddressQuestion} message AddressQuestion
             * @param {$protobuf.IConversionOptions} [options] Conversion options
             * @returns {Object.<string,*>} Plain object
             */
            AddressQuestion.toObject = function (message, options, _depth) {
                if (!options)
                    options = {};
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let object = {};
                if (options.defaults) {
                    object.id = "";
                    object.address = "";
                }
                if (message.id != null && $Object.hasOwnProperty.call(message, "id"))
                    object.id = message.id;
                if (message.address != null && $Object.hasOwnProperty.call(message, "address"))
                    object.address = message.address;
                return object;
            };

            /**
             * Converts this AddressQuestion to JSON.
             * @function toJSON
             * @memberof glacis.v1.AddressQuestion
             * @instance
             * @returns {Object.<string,*>} JSON object
             */
            AddressQuestion.prototype.toJSON = function() {
                return AddressQuestion.toObject(this, $protobuf.util.toJSONOptions);
            };

            return AddressQuestion;
        })();

        v1.AddressAnswer = (function() {

            /**
             * Properties of an AddressAnswer.
             * @typedef {Object} glacis.v1.AddressAnswer.$Properties
             * @property {string|null} [id] AddressAnswer id
             * @property {Array.<glacis.v1.Listing.$Properties>|null} [listings] AddressAnswer listings
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of an AddressAnswer.
             * @memberof glacis.v1
             * @interface IAddressAnswer
             * @augments glacis.v1.AddressAnswer.$Properties
             * @deprecated Use glacis.v1.AddressAnswer.$Properties instead.
             */

            /**
             * Shape of an AddressAnswer.
             * @typedef {glacis.v1.AddressAnswer.$Properties} glacis.v1.AddressAnswer.$Shape
             */

            /**
             * Constructs a new AddressAnswer.
             * @memberof glacis.v1
             * @classdesc Represents an AddressAnswer.
             * @constructor
             * @param {glacis.v1.AddressAnswer.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const AddressAnswer = function (properties) {
                this.listings = [];
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * AddressAnswer id.
             * @member {string} id
             * @memberof glacis.v1.AddressAnswer
             * @instance
             */
            AddressAnswer.prototype.id = "";

            /**
             * AddressAnswer listings.
             * @member {Array.<glacis.v1.Listing.$Properties>} listings
             * @memberof glacis.v1.AddressAnswer
             * @instance
             */
            AddressAnswer.prototype.listings = $util.emptyArray;

            /**
             * Encodes the specified AddressAnswer message. Does not implicitly {@link glacis.v1.AddressAnswer.verify|verify} messages.
             * @function encode
             * @memberof glacis.v1.AddressAnswer
             * @static
             * @param {glacis.v1.AddressAnswer.$Properties} message AddressAnswer message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            AddressAnswer.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.id != null && $Object.hasOwnProperty.call(message, "id") && message.id !== "")
                    writer.uint32(/* id 1, wireType 2 =*/10).string(message.id);
                if (message.listings != null && message.listings.length)
                    for (let i = 0; i < message.listings.length; ++i)
                        $root.glacis.v1.Listing.encode(message.listings[i], writer.uint32(/* id 2, wireType 2 =*/18).fork(), _depth + 1).ldelim();
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes an AddressAnswer message from the specified reader or buffer.
             * @function decode
             * @memberof glacis.v1.AddressAnswer
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {glacis.v1.AddressAnswer & glacis.v1.AddressAnswer.$Shape} AddressAnswer
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            AddressAnswer.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.glacis.v1.AddressAnswer();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.id = value;
                            else
                                delete message.id;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 2)
                                break;
                            if (!(message.listings && message.listings.length))
                                message.listings = [];
                            message.listings.push($root.glacis.v1.Listing.decode(reader, reader.size(), $undefined, _depth + 1));
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            /**
             * Creates an AddressAnswer message from a plain object. Also converts values to their respective internal types.
             * @function fromObject
             * @memberof glacis.v1.AddressAnswer
             * @static
             * @param {Object.<string,*>} object Plain object
             * @returns {glacis.v1.AddressAnswer} AddressAnswer
             */
            AddressAnswer.fromObject = function (object, _depth) {
                if (object instanceof $root.glacis.v1.AddressAnswer)
                    return object;
                if (!$util.isObject(object))
                    throw $TypeError(".glacis.v1.AddressAnswer: object expected");
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let message = new $root.glacis.v1.AddressAnswer();
                if (object.id != null)
                    if (typeof object.id !== "string" || object.id.length)
                        message.id = $String(object.id);
                if (object.listings) {
                    if (!$Array.isArray(object.listings))
                        throw $TypeError(".glacis.v1.AddressAnswer.listings: array expected");
                    message.listings = $Array(object.listings.length);
                    for (let i = 0; i < object.listings.length; ++i) {
                        if (!$util.isObject(object.listings[i]))
                            throw $TypeError(".glacis.v1.AddressAnswer.listings: object expected");
                        message.listings[i] = $root.glacis.v1.Listing.fromObject(object.listings[i], _depth + 1);
                    }
                }
                return message;
            };

            /**
             * Creates a plain object from an AddressAnswer message. Also converts values to other types if specified.
             * @function toObject
             * @memberof glacis.v1.AddressAnswer
             * @static
             * @param {glacis.v1.AddressAnswer} message AddressAnswer
             * @param {$protobuf.IConversionOptions} [options] Conversion options
             * @returns {Object.<string,*>} Plain object
             */
            AddressAnswer.toObject = function (message, options, _depth) {
                if (!options)
                    options = {};
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let object = {};
                if (options.arrays || options.defaults)
                    object.listings = [];
                if (options.defaults)
                    object.id = "";
                if (message.id != null && $Object.hasOwnProperty.call(message, "id"))
                    object.id = message.id;
                if (message.listings && message.listings.length) {
                    object.listings = $Array(message.listings.length);
                    for (let j = 0; j < message.listings.length; ++j)
                        object.listings[j] = $root.glacis.v1.Listing.toObject(message.listings[j], options, _depth + 1);
                }
                return object;
            };

            /**
             * Converts this AddressAnswer to JSON.
             * @function toJSON
             * @memberof glacis.v1.AddressAnswer
             * @instance
             * @returns {Object.<string,*>} JSON object
             */
            AddressAnswer.prototype.toJSON = function() {
                return AddressAnswer.toObject(this, $protobuf.util.toJSONOptions);
            };

            return AddressAnswer;
        })();

        v1.Listing = (function() {

            /**
             * Properties of a Listing.
             * @typedef {Object} glacis.v1.Listing.$Properties
             * @property {string|null} [slot] Listing slot
             * @property {string|null} [label] Listing label
             * @property {string|null} [kind] Listing kind
             * @property {string|null} [source] Listing source
             * @property {boolean|null} [blocks] Listing blocks
             * @property {boolean|null} [permits] Listing permits
             * @property {string|null} [listed] Listing listed
             * @property {Array.<string>|null} [reasons] Listing reasons
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of a Listing.
             * @memberof glacis.v1
             * @interface IListing
             * @augments glacis.v1.Listing.$Properties
             * @deprecated Use glacis.v1.Listing.$Properties instead.
             */

            /**
             * Shape of a Listing.
             * @typedef {glacis.v1.Listing.$Properties} glacis.v1.Listing.$Shape
             */

            /**
             * Constructs a new Listing.
             * @memberof glacis.v1
             * @classdesc Represents a Listing.
             * @constructor
             * @param {glacis.v1.Listing.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const Listing = function (properties) {
                this.reasons = [];
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * Listing slot.
             * @member {string} slot
             * @memberof glacis.v1.Listing
             * @instance
             */
            Listing.prototype.slot = "";

            /**
             * Listing label.
             * @member {string} label
             * @memberof glacis.v1.Listing
             * @instance
             */
            Listing.prototype.label = "";

            /**
             * Listing kind.
             * @member {string} kind
             * @memberof glacis.v1.Listing
             * @instance
             */
            Listing.prototype.kind = "";

            /**
             * Listing source.
             * @member {string} source
             * @memberof glacis.v1.Listing
             * @instance
             */
            Listing.prototype.source = "";

            /**
             * Listing blocks.
             * @member {boolean} blocks
             * @memberof glacis.v1.Listing
             * @instance
             */
            Listing.prototype.blocks = false;

            /**
             * Listing permits.
             * @member {boolean} permits
             * @memberof glacis.v1.Listing
             * @instance
             */
            Listing.prototype.permits = false;

            /**
             * Listing listed.
             * @member {string} listed
             * @memberof glacis.v1.Listing
             * @instance
             */
            Listing.prototype.listed = "";

            /**
             * Listing reasons.
             * @member {Array.<string>} reasons
             * @memberof glacis.v1.Listing
             * @instance
             */
            Listing.prototype.reasons = $util.emptyArray;

            /**
             * Encodes the specified Listing message. Does not implicitly {@link glacis.v1.Listing.verify|verify} messages.
             * @function encode
             * @memberof glacis.v1.Listing
             * @static
             * @param {glacis.v1.Listing.$Properties} message Listing message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            Listing.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.slot != null && $Object.hasOwnProperty.call(message, "slot") && message.slot !== "")
                    writer.uint32(/* id 1, wireType 2 =*/10).string(message.slot);
                if (message.label != null && $Object.hasOwnProperty.call(message, "label") && message.label !== "")
                    writer.uint32(/* id 2, wireType 2 =*/18).string(message.label);
                if (message.kind != null && $Object.hasOwnProperty.call(message, "kind") && message.kind !== "")
                    writer.uint32(/* id 3, wireType 2 =*/26).string(message.kind);
                if (message.source != null && $Object.hasOwnProperty.call(message, "source") && message.source !== "")
                    writer.uint32(/* id 4, wireType 2 =*/34).string(message.source);
                if (message.blocks != null && $Object.hasOwnProperty.call(message, "blocks") && message.blocks !== false)
                    writer.uint32(/* id 5, wireType 0 =*/40).bool(message.blocks);
                if (message.permits != null && $Object.hasOwnProperty.call(message, "permits") && message.permits !== false)
                    writer.uint32(/* id 6, wireType 0 =*/48).bool(message.permits);
                if (message.listed != null && $Object.hasOwnProperty.call(message, "listed") && message.listed !== "")
                    writer.uint32(/* id 7, wireType 2 =*/58).string(message.listed);
                if (message.reasons != null && message.reasons.length)
                    for (let i = 0; i < message.reasons.length; ++i)
                        writer.uint32(/* id 8, wireType 2 =*/66).string(message.reasons[i]);
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes a Listing message from the specified reader or buffer.
             * @function decode
             * @memberof glacis.v1.Listing
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {glacis.v1.Listing & glacis.v1.Listing.$Shape} Listing
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            Listing.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.glacis.v1.Listing();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.slot = value;
                            else
                                delete message.slot;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.label = value;
                            else
                                delete message.label;
                            continue;
                        }
                    case 3: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.kind = value;
                            else
                                delete message.kind;
                            continue;
                        }
                    case 4: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.source = value;
                            else
                                delete message.source;
                            continue;
                        }
                    case 5: {
                            if (wireType !== 0)
                                break;
                            if (value = reader.bool())
                                message.blocks = value;
                            else
                                delete message.blocks;
                            continue;
                        }
                    case 6: {
                            if (wireType !== 0)
                                break;
                            if (value = reader.bool())
                                message.permits = value;
                            else
                                delete message.permits;
                            continue;
                        }
                    case 7: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.listed = value;
                            else
                                delete message.listed;
                            continue;
                        }
                    case 8: {
                            if (wireType !== 2)
                                break;
                            if (!(message.reasons && message.reasons.length))
                                message.reasons = [];
                            message.reasons.push(reader.stringVerify());
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            /**
             * Creates a Listing message from a plain object. Also converts values to their respective internal types.
             * @function fromObject
             * @memberof glacis.v1.Listing
             * @static
             * @param {Object.<string,*>} object Plain object
             * @returns {glacis.v1.Listing} Listing
             */
            Listing.fromObject = function (object, _depth) {
                if (object instanceof $root.glacis.v1.Listing)
                    return object;
                if (!$util.isObject(object))
                    throw $TypeError(".glacis.v1.Listing: object expected");
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let message = new $root.glacis.v1.Listing();
                if (object.slot != null)
                    if (typeof object.slot !== "string" || object.slot.length)
                        message.slot = $String(object.slot);
                if (object.label != null)
                    if (typeof object.label !== "string" || object.label.length)
                        message.label = $String(object.label);
                if (object.kind != null)
                    if (typeof object.kind !== "string" || object.kind.length)
                        message.kind = $String(object.kind);
                if (object.source != null)
                    if (typeof object.source !== "string" || object.source.length)
                        message.source = $String(object.source);
                if (object.blocks != null)
                    if (object.blocks)
                        message.blocks = $Boolean(object.blocks);
                if (object.permits != null)
                    if (object.permits)
                        message.permits = $Boolean(object.permits);
                if (object.listed != null)
                    if (typeof object.listed !== "string" || object.listed.length)
                        message.listed = $String(object.listed);
                if (object.reasons) {
                    if (!$Array.isArray(object.reasons))
                        throw $TypeError(".glacis.v1.Listing.reasons: array expected");
                    message.reasons = $Array(object.reasons.length);
                    for (let i = 0; i < object.reasons.length; ++i)
                        message.reasons[i] = $String(object.reasons[i]);
                }
                return message;
            };

            /**
             * Creates a plain object from a Listing message. Also converts values to other types if specified.
             * @function toObject
             * @memberof glacis.v1.Listing
             * @static
             * @param {glacis.v1.Listing} message Listing
             * @param {$protobuf.IConversionOptions} [options] Conversion options
             * @returns {Object.<string,*>} Plain object
             */
            Listing.toObject = function (message, options, _depth) {
                if (!options)
                    options = {};
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let object = {};
                if (options.arrays || options.defaults)
                    object.reasons = [];
                if (options.defaults) {
                    object.slot = "";
                    object.label = "";
                    object.kind = "";
                    object.source = "";
                    object.blocks = false;
                    object.permits = false;
                    object.listed = "";
                }
                if (message.slot != null && $Object.hasOwnProperty.call(message, "slot"))
                    object.slot = message.slot;
                if (message.label != null && $Object.hasOwnProperty.call(message, "label"))
                    object.label = message.label;
                if (message.kind != null && $Object.hasOwnProperty.call(message, "kind"))
                    object.kind = message.kind;
                if (message.source != null && $Object.hasOwnProperty.call(message, "source"))
                    object.source = message.source;
                if (message.blocks != null && $Object.hasOwnProperty.call(message, "blocks"))
                    object.blocks = message.blocks;
                if (message.permits != null && $Object.hasOwnProperty.call(message, "permits"))
                    object.permits = message.permits;
                if (message.listed != null && $Object.hasOwnProperty.call(message, "listed"))
                    object.listed = message.listed;
                if (message.reasons && message.reasons.length) {
                    object.reasons = $Array(message.reasons.length);
                    for (let j = 0; j < message.reasons.length; ++j)
                        object.reasons[j] = message.reasons[j];
                }
                return object;
            };

            /**
             * Converts this Listing to JSON.
             * @function toJSON
             * @memberof glacis.v1.Listing
             * @instance
             * @returns {Object.<string,*>} JSON object
             */
            Listing.prototype.toJSON = function() {
                return Listing.toObject(this, $protobuf.util.toJSONOptions);
            };

            return Listing;
        })();

        v1.Status = (function() {

            /**
             * Properties of a Status.
             * @typedef {Object} glacis.v1.Status.$Properties
             * @property {string|null} [agentVersion] Status agentVersion
             * @property {string|null} [hostname] Status hostname
             * @property {number|Long|null} [serial] Status serial
             * @property {number|Long|null} [revision] Status revision
             * @property {boolean|null} [confirmed] Status confirmed
             * @property {glacis.v1.Refusal.$Properties|null} [refusal] Status refusal
             * @property {Array.<glacis.v1.SlotStatus.$Properties>|null} [slots] Status slots
             * @property {Array.<glacis.v1.Alert.$Properties>|null} [alerts] Status alerts
             * @property {glacis.v1.Drift.$Properties|null} [drift] Status drift
             * @property {string|null} [keyId] Status keyId
             * @property {number|Long|null} [keySerial] Status keySerial
             * @property {number|Long|null} [blocksSerial] Status blocksSerial
             * @property {Array.<glacis.v1.ControllerPath.$Properties>|null} [paths] Status paths
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of a Status.
             * @memberof glacis.v1
             * @interface IStatus
             * @augments glacis.v1.Status.$Properties
             * @deprecated Use glacis.v1.Status.$Properties instead.
             */

            /**
             * Shape of a Status.
             * @typedef {glacis.v1.Status.$Properties} glacis.v1.Status.$Shape
             */

            /**
             * Constructs a new Status.
             * @memberof glacis.v1
             * @classdesc Represents a Status.
             * @constructor
             * @param {glacis.v1.Status.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const Status = function (properties) {
                this.slots = [];
                this.alerts = [];
                this.paths = [];
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * Status agentVersion.
             * @member {string} agentVersion
             * @memberof glacis.v1.Status
             * @instance
             */
            Status.prototype.agentVersion = "";

            /**
             * Status hostname.
             * @member {string} hostname
             * @memberof glacis.v1.Status
             * @instance
             */
            Status.prototype.hostname = "";

            /**
             * Status serial.
             * @member {number|Long} serial
             * @memberof glacis.v1.Status
             * @instance
             */
            Status.prototype.serial = $util.Long ? $util.Long.fromBits(0,0,true) : 0;

            /**
             * Status revision.
             * @member {number|Long} revision
             * @memberof glacis.v1.Status
             * @instance
             */
            Status.prototype.revision = $util.Long ? $util.Long.fromBits(0,0,true) : 0;

            /**
             * Status confirmed.
             * @member {boolean} confirmed
             * @memberof glacis.v1.Status
             * @instance
             */
            Status.prototype.confirmed = false;

            /**
             * Status refusal.
             * @member {glacis.v1.Refusal.$Properties|null|undefined} refusal
             * @memberof glacis.v1.Status
             * @instance
             */
            Status.prototype.refusal = null;

            /**
             * Status slots.
             * @member {Array.<glacis.v1.SlotStatus.$Properties>} slots
             * @memberof glacis.v1.Status
             * @instance
             */
            Status.prototype.slots = $util.emptyArray;

            /**
             * Status alerts.
             * @member {Array.<glacis.v1.Alert.$Properties>} alerts
             * @memberof glacis.v1.Status
             * @instance
             */
            Status.prototype.alerts = $util.emptyArray;

            /**
             * Status drift.
             * @member {glacis.v1.Drift.$Properties|null|undefined} drift
             * @memberof glacis.v1.Status
             * @instance
             */
            Status.prototype.drift = null;

            /**
             * Status keyId.
             * @member {string} keyId
             * @memberof glacis.v1.Status
             * @instance
             */
            Status.prototype.keyId = "";

            /**
             * Status keySerial.
             * @member {number|Long} keySerial
             * @memberof glacis.v1.Status
             * @instance
             */
            Status.prototype.keySerial = $util.Long ? $util.Long.fromBits(0,0,true) : 0;

            /**
             * Status blocksSerial.
             * @member {number|Long} blocksSerial
             * @memberof glacis.v1.Status
             * @instance
             */
            Status.prototype.blocksSerial = $util.Long ? $util.Long.fromBits(0,0,true) : 0;

            /**
             * Status paths.
             * @member {Array.<glacis.v1.ControllerPath.$Properties>} paths
             * @memberof glacis.v1.Status
             * @instance
             */
            Status.prototype.paths = $util.emptyArray;

            /**
             * Encodes the specified Status message. Does not implicitly {@link glacis.v1.Status.verify|verify} messages.
             * @function encode
             * @memberof glacis.v1.Status
             * @static
             * @param {glacis.v1.Status.$Properties} message Status message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            Status.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.agentVersion != null && $Object.hasOwnProperty.call(message, "agentVersion") && message.agentVersion !== "")
                    writer.uint32(/* id 1, wireType 2 =*/10).string(message.agentVersion);
                if (message.hostname != null && $Object.hasOwnProperty.call(message, "hostname") && message.hostname !== "")
                    writer.uint32(/* id 2, wireType 2 =*/18).string(message.hostname);
                if (message.serial != null && $Object.hasOwnProperty.call(message, "serial") && (typeof message.serial === "object" ? message.serial.low || message.serial.high : message.serial !== 0))
                    writer.uint32(/* id 3, wireType 0 =*/24).uint64(message.serial);
                if (message.revision != null && $Object.hasOwnProperty.call(message, "revision") && (typeof message.revision === "object" ? message.revision.low || message.revision.high : message.revision !== 0))
                    writer.uint32(/* id 4, wireType 0 =*/32).uint64(message.revision);
                if (message.confirmed != null && $Object.hasOwnProperty.call(message, "confirmed") && message.confirmed !== false)
                    writer.uint32(/* id 5, wireType 0 =*/40).bool(message.confirmed);
                if (message.refusal != null && $Object.hasOwnProperty.call(message, "refusal"))
                    $root.glacis.v1.Refusal.encode(message.refusal, writer.uint32(/* id 6, wireType 2 =*/50).fork(), _depth + 1).ldelim();
                if (message.slots != null && message.slots.length)
                    for (let i = 0; i < message.slots.length; ++i)
                        $root.glacis.v1.SlotStatus.encode(message.slots[i], writer.uint32(/* id 7, wireType 2 =*/58).fork(), _depth + 1).ldelim();
                if (message.alerts != null && message.alerts.length)
                    for (let i = 0; i < message.alerts.length; ++i)
                        $root.glacis.v1.Alert.encode(message.alerts[i], writer.uint32(/* id 8, wireType 2 =*/66).fork(), _depth + 1).ldelim();
                if (message.drift != null && $Object.hasOwnProperty.call(message, "drift"))
                    $root.glacis.v1.Drift.encode(message.drift, writer.uint32(/* id 9, wireType 2 =*/74).fork(), _depth + 1).ldelim();
                if (message.keyId != null && $Object.hasOwnProperty.call(message, "keyId") && message.keyId !== "")
                    writer.uint32(/* id 10, wireType 2 =*/82).string(message.keyId);
                if (message.keySerial != null && $Object.hasOwnProperty.call(message, "keySerial") && (typeof message.keySerial === "object" ? message.keySerial.low || message.keySerial.high : message.keySerial !== 0))
                    writer.uint32(/* id 11, wireType 0 =*/88).uint64(message.keySerial);
                if (message.blocksSerial != null && $Object.hasOwnProperty.call(message, "blocksSerial") && (typeof message.blocksSerial === "object" ? message.blocksSerial.low || message.blocksSerial.high : message.blocksSerial !== 0))
                    writer.uint32(/* id 12, wireType 0 =*/96).uint64(message.blocksSerial);
                if (message.paths != null && message.paths.length)
                    for (let i = 0; i < message.paths.length; ++i)
                        $root.glacis.v1.ControllerPath.encode(message.paths[i], writer.uint32(/* id 13, wireType 2 =*/106).fork(), _depth + 1).ldelim();
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes a Status message from the specified reader or buffer.
             * @function decode
             * @memberof glacis.v1.Status
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {glacis.v1.Status & glacis.v1.Status.$Shape} Status
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            Status.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.glacis.v1.Status();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.agentVersion = value;
                            else
                                delete message.agentVersion;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.hostname = value;
                            else
                                delete message.hostname;
                            continue;
                        }
                    case 3: {
                            if (wireType !== 0)
                                break;
                            if (typeof (value = reader.uint64()) === "object" ? value.low || value.high : value !== 0)
                                message.serial = value;
                            else
                                delete message.serial;
                            continue;
                        }
                    case 4: {
                            if (wireType !== 0)
                                break;
                            if (typeof (value = reader.uint64()) === "object" ? value.low || value.high : value !== 0)
                                message.revision = value;
                            else
                                delete message.revision;
                            continue;
                        }
                    case 5: {
                            if (wireType !== 0)
                                break;
                            if (value = reader.bool())
                                message.confirmed = value;
                            else
                                delete message.confirmed;
                            continue;
                        }
                    case 6: {
                            if (wireType !== 2)
                                break;
                            message.refusal = $root.glacis.v1.Refusal.decode(reader, reader.size(), $undefined, _depth + 1, message.refusal);
                            continue;
                        }
                    case 7: {
                            if (wireType !== 2)
                                break;
                            if (!(message.slots && message.slots.length))
                                message.slots = [];
                            message.slots.push($root.glacis.v1.SlotStatus.decode(reader, reader.size(), $undefined, _depth + 1));
                            continue;
                        }
                    case 8: {
                            if (wireType !== 2)
                                break;
                            if (!(message.alerts && message.alerts.length))
                                message.alerts = [];
                            message.alerts.push($root.glacis.v1.Alert.decode(reader, reader.size(), $undefined, _depth + 1));
                            continue;
                        }
                    case 9: {
                            if (wireType !== 2)
                                break;
                            message.drift = $root.glacis.v1.Drift.decode(reader, reader.size(), $undefined, _depth + 1, message.drift);
                            continue;
                        }
                    case 10: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.keyId = value;
                            else
                                delete message.keyId;
                            continue;
                        }
                    case 11: {
                            if (wireType !== 0)
                                break;
                            if (typeof (value = reader.uint64()) === "object" ? value.low || value.high : value !== 0)
                                message.keySerial = value;
                            else
                                delete message.keySerial;
                            continue;
                        }
                    case 12: {
                            if (wireType !== 0)
                                break;
                            if (typeof (value = reader.uint64()) === "object" ? value.low || value.high : value !== 0)
                                message.blocksSerial = value;
                            else
                                delete message.blocksSerial;
                            continue;
                        }
                    case 13: {
                            if (wireType !== 2)
                                break;
                            if (!(message.paths && message.paths.length))
                                message.paths = [];
                            message.paths.push($root.glacis.v1.ControllerPath.decode(reader, reader.size(), $undefined, _depth + 1));
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            /**
             * Creates a Status message from a plain object. Also converts values to their respective internal types.
             * @function fromObject
             * @memberof glacis.v1.Status
             * @static
             * @param {Object.<string,*>} object Plain object
             * @returns {glacis.v1.Status} Status
             */
            Status.fromObject = function (object, _depth) {
                if (object instanceof $root.glacis.v1.Status)
                    return object;
                if (!$util.isObject(object))
                    throw $TypeError(".glacis.v1.Status: object expected");
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let message = new $root.glacis.v1.Status();
                if (object.agentVersion != null)
                    if (typeof object.agentVersion !== "string" || object.agentVersion.length)
                        message.agentVersion = $String(object.agentVersion);
                if (object.hostname != null)
                    if (typeof object.hostname !== "string" || object.hostname.length)
                        message.hostname = $String(object.hostname);
                if (object.serial != null)
                    if (typeof object.serial === "object" ? object.serial.low || object.serial.high : $Number(object.serial) !== 0)
                        if ($util.Long)
                            message.serial = $util.Long.fromValue(object.serial, true);
                        else if (typeof object.serial === "string")
                            message.serial = $parseInt(object.serial, 10);
                        else if (typeof object.serial === "number")
                            message.serial = object.serial;
                        else if (typeof object.serial === "object")
                            message.serial = new $util.LongBits(object.serial.low >>> 0, object.serial.high >>> 0).toNumber(true);
                if (object.revision != null)
                    if (typeof object.revision === "object" ? object.revision.low || object.revision.high : $Number(object.revision) !== 0)
                        if ($util.Long)
                            message.revision = $util.Long.fromValue(object.revision, true);
                        else if (typeof object.revision === "string")
                            message.revision = $parseInt(object.revision, 10);
                        else if (typeof object.revision === "number")
                            message.revision = object.revision;
                        else if (typeof object.revision === "object")
                            message.revision = new $util.LongBits(object.revision.low >>> 0, object.revision.high >>> 0).toNumber(true);
                if (object.confirmed != null)
                    if (object.confirmed)
                        message.confirmed = $Boolean(object.confirmed);
                if (object.refusal != null) {
                    if (!$util.isObject(object.refusal))
                        throw $TypeError(".glacis.v1.Status.refusal: object expected");
                    message.refusal = $root.glacis.v1.Refusal.fromObject(object.refusal, _depth + 1);
                }
                if (object.slots) {
                    if (!$Array.isArray(object.slots))
                        throw $TypeError(".glacis.v1.Status.slots: array expected");
                    message.slots = $Array(object.slots.length);
                    for (let i = 0; i < object.slots.length; ++i) {
                        if (!$util.isObject(object.slots[i]))
                            throw $TypeError(".glacis.v1.Status.slots: object expected");
                        message.slots[i] = $root.glacis.v1.SlotStatus.fromObject(object.slots[i], _depth + 1);
                    }
                }
                if (object.alerts) {
                    if (!$Array.isArray(object.alerts))
                        throw $TypeError(".glacis.v1.Status.alerts: array expected");
                    message.alerts = $Array(object.alerts.length);
                    for (let i = 0; i < object.alerts.length; ++i) {
                        if (!$util.isObject(object.alerts[i]))
                            throw $TypeError(".glacis.v1.Status.alerts: object expected");
                        message.alerts[i] = $root.glacis.v1.Alert.fromObject(object.alerts[i], _depth + 1);
                    }
                }
                if (object.drift != null) {
                    if (!$util.isObject(object.drift))
                        throw $TypeError(".glacis.v1.Status.drift: object expected");
                    message.drift = $root.glacis.v1.Drift.fromObject(object.drift, _depth + 1);
                }
                if (object.keyId != null)
                    if (typeof object.keyId !== "string" || object.keyId.length)
                        message.keyId = $String(object.keyId);
                if (object.keySerial != null)
                    if (typeof object.keySerial === "object" ? object.keySerial.low || object.keySerial.high : $Number(object.keySerial) !== 0)
                        if ($util.Long)
                            message.keySerial = $util.Long.fromValue(object.keySerial, true);
                        else if (typeof object.keySerial === "string")
                            message.keySerial = $parseInt(object.keySerial, 10);
                        else if (typeof object.keySerial === "number")
                            message.keySerial = object.keySerial;
                        else if (typeof object.keySerial === "object")
                            message.keySerial = new $util.LongBits(object.keySerial.low >>> 0, object.keySerial.high >>> 0).toNumber(true);
                if (object.blocksSerial != null)
                    if (typeof object.blocksSerial === "object" ? object.blocksSerial.low || object.blocksSerial.high : $Number(object.blocksSerial) !== 0)
                        if ($util.Long)
                            message.blocksSerial = $util.Long.fromValue(object.blocksSerial, true);
                        else if (typeof object.blocksSerial === "string")
                            message.blocksSerial = $parseInt(object.blocksSerial, 10);
                        else if (typeof object.blocksSerial === "number")
                            message.blocksSerial = object.blocksSerial;
                        else if (typeof object.blocksSerial === "object")
                            message.blocksSerial = new $util.LongBits(object.blocksSerial.low >>> 0, object.blocksSerial.high >>> 0).toNumber(true);
                if (object.paths) {
                    if (!$Array.isArray(object.paths))
                        throw $TypeError(".glacis.v1.Status.paths: array expected");
                    message.paths = $Array(object.paths.length);
                    for (let i = 0; i < object.paths.length; ++i) {
                        if (!$util.isObject(object.paths[i]))
                            throw $TypeError(".glacis.v1.Status.paths: object expected");
                        message.paths[i] = $root.glacis.v1.ControllerPath.fromObject(object.paths[i], _depth + 1);
                    }
                }
                return message;
            };

            /**
             * Creates a plain object from a Status message. Also converts values to other types if specified.
             * @function toObject
             * @memberof glacis.v1.Status
             * @static
             * @param {glacis.v1.Status} message Status
             * @param {$protobuf.IConversionOptions} [options] Conversion options
             * @returns {Object.<string,*>} Plain object
             */
            Status.toObject = function (message, options, _depth) {
                if (!options)
                    options = {};
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let object = {};
                if (options.arrays || options.defaults) {
                    object.slots = [];
                    object.alerts = [];
                    object.paths = [];
                }
                if (options.defaults) {
                    object.agentVersion = "";
                    object.hostname = "";
                    if ($util.Long) {
                        let long = new $util.Long(0, 0, true);
                        object.serial = options.longs === $String ? long.toString() : options.longs === $Number ? long.toNumber() : typeof $BigInt !== "undefined" && options.longs === $BigInt ? long.toBigInt() : long;
                    } else
                        object.serial = options.longs === $String ? "0" : typeof $BigInt !== "undefined" && options.longs === $BigInt ? $BigInt("0") : 0;
                    if ($util.Long) {
                        let long = new $util.Long(0, 0, true);
                        object.revision = options.longs === $String ? long.toString() : options.longs === $Number ? long.toNumber() : typeof $BigInt !== "undefined" && options.longs === $BigInt ? long.toBigInt() : long;
                    } else
                        object.revision = options.longs === $String ? "0" : typeof $BigInt !== "undefined" && options.longs === $BigInt ? $BigInt("0") : 0;
                    object.confirmed = false;
                    object.refusal = null;
                    object.drift = null;
                    object.keyId = "";
                    if ($util.Long) {
                        let long = new $util.Long(0, 0, true);
                        object.keySerial = options.longs === $String ? long.toString() : options.longs === $Number ? long.toNumber() : typeof $BigInt !== "undefined" && options.longs === $BigInt ? long.toBigInt() : long;
                    } else
                        object.keySerial = options.longs === $String ? "0" : typeof $BigInt !== "undefined" && options.longs === $BigInt ? $BigInt("0") : 0;
                    if ($util.Long) {
                        let long = new $util.Long(0, 0, true);
                        object.blocksSerial = options.longs === $String ? long.toString() : options.longs === $Number ? long.toNumber() : typeof $BigInt !== "undefined" && options.longs === $BigInt ? long.toBigInt() : long;
                    } else
                        object.blocksSerial = options.longs === $String ? "0" : typeof $BigInt !== "undefined" && options.longs === $BigInt ? $BigInt("0") : 0;
                }
                if (message.agentVersion != null && $Object.hasOwnProperty.call(message, "agentVersion"))
                    object.agentVersion = message.agentVersion;
                if (message.hostname != null && $Object.hasOwnProperty.call(message, "hostname"))
                    object.hostname = message.hostname;
                if (message.serial != null && $Object.hasOwnProperty.call(message, "serial"))
                    if (typeof $BigInt !== "undefined" && options.longs === $BigInt)
                        object.serial = typeof message.serial === "number" ? $BigInt(message.serial) : $util.Long.fromBits(message.serial.low >>> 0, message.serial.high >>> 0, true).toBigInt();
                    else if (typeof message.serial === "number")
                        object.serial = options.longs === $String ? $String(message.serial) : message.serial;
                    else
                        object.serial = options.longs === $String ? $util.Long.prototype.toString.call(message.serial) : options.longs === $Number ? new $util.LongBits(message.serial.low >>> 0, message.serial.high >>> 0).toNumber(true) : message.serial;
                if (message.revision != null && $Object.hasOwnProperty.call(message, "revision"))
                    if (typeof $BigInt !== "undefined" && options.longs === $BigInt)
                        object.revision = typeof message.revision === "number" ? $BigInt(message.revision) : $util.Long.fromBits(message.revision.low >>> 0, message.revision.high >>> 0, true).toBigInt();
                    else if (typeof message.revision === "number")
                        object.revision = options.longs === $String ? $String(message.revision) : message.revision;
                    else
                        object.revision = options.longs === $String ? $util.Long.prototype.toString.call(message.revision) : options.longs === $Number ? new $util.LongBits(message.revision.low >>> 0, message.revision.high >>> 0).toNumber(true) : message.revision;
                if (message.confirmed != null && $Object.hasOwnProperty.call(message, "confirmed"))
                    object.confirmed = message.confirmed;
                if (message.refusal != null && $Object.hasOwnProperty.call(message, "refusal"))
                    object.refusal = $root.glacis.v1.Refusal.toObject(message.refusal, options, _depth + 1);
                if (message.slots && message.slots.length) {
                    object.slots = $Array(message.slots.length);
                    for (let j = 0; j < message.slots.length; ++j)
                        object.slots[j] = $root.glacis.v1.SlotStatus.toObject(message.slots[j], options, _depth + 1);
                }
                if (message.alerts && message.alerts.length) {
                    object.alerts = $Array(message.alerts.length);
                    for (let j = 0; j < message.alerts.length; ++j)
                        object.alerts[j] = $root.glacis.v1.Alert.toObject(message.alerts[j], options, _depth + 1);
                }
                if (message.drift != null && $Object.hasOwnProperty.call(message, "drift"))
                    object.drift = $root.glacis.v1.Drift.toObject(message.drift, options, _depth + 1);
                if (message.keyId != null && $Object.hasOwnProperty.call(message, "keyId"))
                    object.keyId = message.keyId;
                if (message.keySerial != null && $Object.hasOwnProperty.call(message, "keySerial"))
                    if (typeof $BigInt !== "undefined" && options.longs === $BigInt)
                        object.keySerial = typeof message.keySerial === "number" ? $BigInt(message.keySerial) : $util.Long.fromBits(message.keySerial.low >>> 0, message.keySerial.high >>> 0, true).toBigInt();
                    else if (typeof message.keySerial === "number")
                        object.keySerial = options.longs === $String ? $String(message.keySerial) : message.keySerial;
                    else
                        object.keySerial = options.longs === $String ? $util.Long.prototype.toString.call(message.keySerial) : options.longs === $Number ? new $util.LongBits(message.keySerial.low >>> 0, message.keySerial.high >>> 0).toNumber(true) : message.keySerial;
                if (message.blocksSerial != null && $Object.hasOwnProperty.call(message, "blocksSerial"))
                    if (typeof $BigInt !== "undefined" && options.longs === $BigInt)
                        object.blocksSerial = typeof message.blocksSerial === "number" ? $BigInt(message.blocksSerial) : $util.Long.fromBits(message.blocksSerial.low >>> 0, message.blocksSerial.high >>> 0, true).toBigInt();
                    else if (typeof message.blocksSerial === "number")
                        object.blocksSerial = options.longs === $String ? $String(message.blocksSerial) : message.blocksSerial;
                    else
                        object.blocksSerial = options.longs === $String ? $util.Long.prototype.toString.call(message.blocksSerial) : options.longs === $Number ? new $util.LongBits(message.blocksSerial.low >>> 0, message.blocksSerial.high >>> 0).toNumber(true) : message.blocksSerial;
                if (message.paths && message.paths.length) {
                    object.paths = $Array(message.paths.length);
                    for (let j = 0; j < message.paths.length; ++j)
                        object.paths[j] = $root.glacis.v1.ControllerPath.toObject(message.paths[j], options, _depth + 1);
                }
                return object;
            };

            /**
             * Converts this Status to JSON.
             * @function toJSON
             * @memberof glacis.v1.Status
             * @instance
             * @returns {Object.<string,*>} JSON object
             */
            Status.prototype.toJSON = function() {
                return Status.toObject(this, $protobuf.util.toJSONOptions);
            };

            return Status;
        })();

        v1.ControllerPath = (function() {

            /**
             * Properties of a ControllerPath.
             * @typedef {Object} glacis.v1.ControllerPath.$Properties
             * @property {string|null} [source] ControllerPath source
             * @property {string|null} [destination] ControllerPath destination
             * @property {number|null} [port] ControllerPath port
             * @property {string|null} [host] ControllerPath host
             * @property {boolean|null} [inUse] ControllerPath inUse
             * @property {string|null} [device] ControllerPath device
             * @property {boolean|null} [inbound] ControllerPath inbound
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of a ControllerPath.
             * @memberof glacis.v1
             * @interface IControllerPath
             * @augments glacis.v1.ControllerPath.$Properties
             * @deprecated Use glacis.v1.ControllerPath.$Properties instead.
             */

            /**
             * Shape of a ControllerPath.
             * @typedef {glacis.v1.ControllerPath.$Properties} glacis.v1.ControllerPath.$Shape
             */

            /**
             * Constructs a new ControllerPath.
             * @memberof glacis.v1
             * @classdesc Represents a ControllerPath.
             * @constructor
             * @param {glacis.v1.ControllerPath.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const ControllerPath = function (properties) {
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * ControllerPath source.
             * @member {string} source
             * @memberof glacis.v1.ControllerPath
             * @instance
             */
            ControllerPath.prototype.source = "";

            /**
             * ControllerPath destination.
             * @member {string} destination
             * @memberof glacis.v1.ControllerPath
             * @instance
             */
            ControllerPath.prototype.destination = "";

            /**
             * ControllerPath port.
             * @member {number} port
             * @memberof glacis.v1.ControllerPath
             * @instance
             */
            ControllerPath.prototype.port = 0;

            /**
             * ControllerPath host.
             * @member {string} host
             * @memberof glacis.v1.ControllerPath
             * @instance
             */
            ControllerPath.prototype.host = "";

            /**
             * ControllerPath inUse.
             * @member {boolean} inUse
             * @memberof glacis.v1.ControllerPath
             * @instance
             */
            ControllerPath.prototype.inUse = false;

            /**
             * ControllerPath device.
             * @member {string} device
             * @memberof glacis.v1.ControllerPath
             * @instance
             */
            ControllerPath.prototype.device = "";

            /**
             * ControllerPath inbound.
             * @member {boolean} inbound
             * @memberof glacis.v1.ControllerPath
             * @instance
             */
            ControllerPath.prototype.inbound = false;

            /**
             * Encodes the specified ControllerPath message. Does not implicitly {@link glacis.v1.ControllerPath.verify|verify} messages.
             * @function encode
             * @memberof glacis.v1.ControllerPath
             * @static
             * @param {glacis.v1.ControllerPath.$Properties} message ControllerPath message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            ControllerPath.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.source != null && $Object.hasOwnProperty.call(message, "source") && message.source !== "")
                    writer.uint32(/* id 1, wireType 2 =*/10).string(message.source);
                if (message.destination != null && $Object.hasOwnProperty.call(message, "destination") && message.destination !== "")
                    writer.uint32(/* id 2, wireType 2 =*/18).string(message.destination);
                if (message.port != null && $Object.hasOwnProperty.call(message, "port") && message.port !== 0)
                    writer.uint32(/* id 3, wireType 0 =*/24).uint32(message.port);
                if (message.host != null && $Object.hasOwnProperty.call(message, "host") && message.host !== "")
                    writer.uint32(/* id 4, wireType 2 =*/34).string(message.host);
                if (message.inUse != null && $Object.hasOwnProperty.call(message, "inUse") && message.inUse !== false)
                    writer.uint32(/* id 5, wireType 0 =*/40).bool(message.inUse);
                if (message.device != null && $Object.hasOwnProperty.call(message, "device") && message.device !== "")
                    writer.uint32(/* id 6, wireType 2 =*/50).string(message.device);
                if (message.inbound != null && $Object.hasOwnProperty.call(message, "inbound") && message.inbound !== false)
                    writer.uint32(/* id 7, wireType 0 =*/56).bool(message.inbound);
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes a ControllerPath message from the specified reader or buffer.
             * @function decode
             * @memberof glacis.v1.ControllerPath
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {glacis.v1.ControllerPath & glacis.v1.ControllerPath.$Shape} ControllerPath
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            ControllerPath.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.glacis.v1.ControllerPath();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.source = value;
                            else
                                delete message.source;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.destination = value;
                            else
                                delete message.destination;
                            continue;
                        }
                    case 3: {
                            if (wireType !== 0)
                                break;
                            if (value = reader.uint32())
                                message.port = value;
                            else
                                delete message.port;
                            continue;
                        }
                    case 4: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.host = value;
                            else
                                delete message.host;
                            continue;
                        }
                    case 5: {
                            if (wireType !== 0)
                                break;
                            if (value = reader.bool())
                                message.inUse = value;
                            else
                                delete message.inUse;
                            continue;
                        }
                    case 6: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.device = value;
                            else
                                delete message.device;
                            continue;
                        }
                    case 7: {
                            if (wireType !== 0)
                                break;
                            if (value = reader.bool())
                                message.inbound = value;
                            else
                                delete message.inbound;
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            /**
             * Creates a ControllerPath message from a plain object. Also converts values to their respective internal types.
             * @function fromObject
             * @memberof glacis.v1.ControllerPath
             * @static
             * @param {Object.<string,*>} object Plain object
             * @returns {glacis.v1.ControllerPath} ControllerPath
             */
            ControllerPath.fromObject = function (object, _depth) {
                if (object instanceof $root.glacis.v1.ControllerPath)
                    return object;
                if (!$util.isObject(object))
                    throw $TypeError(".glacis.v1.ControllerPath: object expected");
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let message = new $root.glacis.v1.ControllerPath();
                if (object.source != null)
                    if (typeof object.source !== "string" || object.source.length)
                        message.source = $String(object.source);
                if (object.destination != null)
                    if (typeof object.destination !== "string" || object.destination.length)
                        message.destination = $String(object.destination);
                if (object.port != null)
                    if ($Number(object.port) !== 0)
                        message.port = object.port >>> 0;
                if (object.host != null)
                    if (typeof object.host !== "string" || object.host.length)
                        message.host = $String(object.host);
                if (object.inUse != null)
                    if (object.inUse)
                        message.inUse = $Boolean(object.inUse);
                if (object.device != null)
                    if (typeof object.device !== "string" || object.device.length)
                        message.device = $String(object.device);
                if (object.inbound != null)
                    if (object.inbound)
                        message.inbound = $Boolean(object.inbound);
                return message;
            };

            /**
             * Creates a plain object from a ControllerPath message. Also converts values to other types if specified.
             * @function toObject
             * @memberof glacis.v1.ControllerPath
             * @static
             * @param {glacis.v1.ControllerPath} message ControllerPath
             * @param {$protobuf.IConversionOptions} [options] Conversion options
             * @returns {Object.<string,*>} Plain object
             */
            ControllerPath.toObject = function (message, options, _depth) {
                if (!options)
                    options = {};
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let object = {};
                if (options.defaults) {
                    object.source = "";
                    object.destination = "";
                    object.port = 0;
                    object.host = "";
                    object.inUse = false;
                    object.device = "";
                    object.inbound = false;
                }
                if (message.source != null && $Object.hasOwnProperty.call(message, "source"))
                    object.source = message.source;
                if (message.destination != null && $Object.hasOwnProperty.call(message, "destination"))
                    object.destination = message.destination;
                if (message.port != null && $Object.hasOwnProperty.call(message, "port"))
                    object.port = message.port;
                if (message.host != null && $Object.hasOwnProperty.call(message, "host"))
                    object.host = message.host;
                if (message.inUse != null && $Object.hasOwnProperty.call(message, "inUse"))
                    object.inUse = message.inUse;
                if (message.device != null && $Object.hasOwnProperty.call(message, "device"))
                    object.device = message.device;
                if (message.inbound != null && $Object.hasOwnProperty.call(message, "inbound"))
                    object.inbound = message.inbound;
                return object;
            };

            /**
             * Converts this ControllerPath to JSON.
             * @function toJSON
             * @memberof glacis.v1.ControllerPath
             * @instance
             * @returns {Object.<string,*>} JSON object
             */
            ControllerPath.prototype.toJSON = function() {
                return ControllerPath.toObject(this, $protobuf.util.toJSONOptions);
            };

            return ControllerPath;
        })();

        v1.Refusal = (function() {

            /**
             * Properties of a Refusal.
             * @typedef {Object} glacis.v1.Refusal.$Properties
             * @property {string|null} [reason] Refusal reason
             * @property {string|null} [detail] Refusal detail
             * @property {number|Long|null} [serial] Refusal serial
             * @property {Uint8Array|null} [payloadSha256] Refusal payloadSha256
             * @property {number|Long|null} [atMs] Refusal atMs
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of a Refusal.
             * @memberof glacis.v1
             * @interface IRefusal
             * @augments glacis.v1.Refusal.$Properties
             * @deprecated Use glacis.v1.Refusal.$Properties instead.
             */

            /**
             * Shape of a Refusal.
             * @typedef {glacis.v1.Refusal.$Properties} glacis.v1.Refusal.$Shape
             */

            /**
             * Constructs a new Refusal.
             * @memberof glacis.v1
             * @classdesc Represents a Refusal.
             * @constructor
             * @param {glacis.v1.Refusal.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const Refusal = function (properties) {
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * Refusal reason.
             * @member {string} reason
             * @memberof glacis.v1.Refusal
             * @instance
             */
            Refusal.prototype.reason = "";

            /**
             * Refusal detail.
             * @member {string} detail
             * @memberof glacis.v1.Refusal
             * @instance
             */
            Refusal.prototype.detail = "";

            /**
             * Refusal serial.
             * @member {number|Long} serial
             * @memberof glacis.v1.Refusal
             * @instance
             */
            Refusal.prototype.serial = $util.Long ? $util.Long.fromBits(0,0,true) : 0;

            /**
             * Refusal payloadSha256.
             * @member {Uint8Array} payloadSha256
             * @memberof glacis.v1.Refusal
             * @instance
             */
            Refusal.prototype.payloadSha256 = $util.newBuffer([]);

            /**
             * Refusal atMs.
             * @member {number|Long} atMs
             * @memberof glacis.v1.Refusal
             * @instance
             */
            Refusal.prototype.atMs = $util.Long ? $util.Long.fromBits(0,0,true) : 0;

            /**
             * Encodes the specified Refusal message. Does not implicitly {@link glacis.v1.Refusal.verify|verify} messages.
             * @function encode
             * @memberof glacis.v1.Refusal
             * @static
             * @param {glacis.v1.Refusal.$Properties} message Refusal message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            Refusal.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.reason != null && $Object.hasOwnProperty.call(message, "reason") && message.reason !== "")
                    writer.uint32(/* id 1, wireType 2 =*/10).string(message.reason);
                if (message.detail != null && $Object.hasOwnProperty.call(message, "detail") && message.detail !== "")
                    writer.uint32(/* id 2, wireType 2 =*/18).string(message.detail);
                if (message.serial != null && $Object.hasOwnProperty.call(message, "serial") && (typeof message.serial === "object" ? message.serial.low || message.serial.high : message.serial !== 0))
                    writer.uint32(/* id 3, wireType 0 =*/24).uint64(message.serial);
                if (message.payloadSha256 != null && $Object.hasOwnProperty.call(message, "payloadSha256") && message.payloadSha256.length)
                    writer.uint32(/* id 4, wireType 2 =*/34).bytes(message.payloadSha256);
                if (message.atMs != null && $Object.hasOwnProperty.call(message, "atMs") && (typeof message.atMs === "object" ? message.atMs.low || message.atMs.high : message.atMs !== 0))
                    writer.uint32(/* id 5, wireType 0 =*/40).uint64(message.atMs);
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes a Refusal message from the specified reader or buffer.
             * @function decode
             * @memberof glacis.v1.Refusal
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {glacis.v1.Refusal & glacis.v1.Refusal.$Shape} Refusal
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            Refusal.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.glacis.v1.Refusal();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.reason = value;
                            else
                                delete message.reason;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.detail = value;
                            else
                                delete message.detail;
                            continue;
                        }
                    case 3: {
                            if (wireType !== 0)
                                break;
                            if (typeof (value = reader.uint64()) === "object" ? value.low || value.high : value !== 0)
                                message.serial = value;
                            else
                                delete message.serial;
                            continue;
                        }
                    case 4: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.bytes()).length)
                                message.payloadSha256 = value;
                            else
                                delete message.payloadSha256;
                            continue;
                        }
                    case 5: {
                            if (wireType !== 0)
                                break;
                            if (typeof (value = reader.uint64()) === "object" ? value.low || value.high : value !== 0)
                                message.atMs = value;
                            else
                                delete message.atMs;
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            /**
             * Creates a Refusal message from a plain object. Also converts values to their respective internal types.
             * @function fromObject
             * @memberof glacis.v1.Refusal
             * @static
             * @param {Object.<string,*>} object Plain object
             * @returns {glacis.v1.Refusal} Refusal
             */
            Refusal.fromObject = function (object, _depth) {
                if (object instanceof $root.glacis.v1.Refusal)
                    return object;
                if (!$util.isObject(object))
                    throw $TypeError(".glacis.v1.Refusal: object expected");
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let message = new $root.glacis.v1.Refusal();
                if (object.reason != null)
                    if (typeof object.reason !== "string" || object.reason.length)
                        message.reason = $String(object.reason);
                if (object.detail != null)
                    if (typeof object.detail !== "string" || object.detail.length)
                        message.detail = $String(object.detail);
                if (object.serial != null)
                    if (typeof object.serial === "object" ? object.serial.low || object.serial.high : $Number(object.serial) !== 0)
                        if ($util.Long)
                            message.serial = $util.Long.fromValue(object.serial, true);
                        else if (typeof object.serial === "string")
                            message.serial = $parseInt(object.serial, 10);
                        else if (typeof object.serial === "number")
                            message.serial = object.serial;
                        else if (typeof object.serial === "object")
                            message.serial = new $util.LongBits(object.serial.low >>> 0, object.serial.high >>> 0).toNumber(true);
                if (object.payloadSha256 != null)
                    if (object.payloadSha256.length)
                        if (typeof object.payloadSha256 === "string")
                            $util.base64.decode(object.payloadSha256, message.payloadSha256 = $util.newBuffer($util.base64.length(object.payloadSha256)), 0);
                        else if (object.payloadSha256.length >= 0)
                            message.payloadSha256 = object.payloadSha256;
                if (object.atMs != null)
                    if (typeof object.atMs === "object" ? object.atMs.low || object.atMs.high : $Number(object.atMs) !== 0)
                        if ($util.Long)
                            message.atMs = $util.Long.fromValue(object.atMs, true);
                        else if (typeof object.atMs === "string")
                            message.atMs = $parseInt(object.atMs, 10);
                        else if (typeof object.atMs === "number")
                            message.atMs = object.atMs;
                        else if (typeof object.atMs === "object")
                            message.atMs = new $util.LongBits(object.atMs.low >>> 0, object.atMs.high >>> 0).toNumber(true);
                return message;
            };

            /**
             * Creates a plain object from a Refusal message. Also converts values to other types if specified.
             * @function toObject
             * @memberof glacis.v1.Refusal
             * @static
             * @param {glacis.v1.Refusal} message Refusal
             * @param {$protobuf.IConversionOptions} [options] Conversion options
             * @returns {Object.<string,*>} Plain object
             */
            Refusal.toObject = function (message, options, _depth) {
                if (!options)
                    options = {};
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let object = {};
                if (options.defaults) {
                    object.reason = "";
                    object.detail = "";
                    if ($util.Long) {
                        let long = new $util.Long(0, 0, true);
                        object.serial = options.longs === $String ? long.toString() : options.longs === $Number ? long.toNumber() : typeof $BigInt !== "undefined" && options.longs === $BigInt ? long.toBigInt() : long;
                    } else
                        object.serial = options.longs === $String ? "0" : typeof $BigInt !== "undefined" && options.longs === $BigInt ? $BigInt("0") : 0;
                    if (options.bytes === $String)
                        object.payloadSha256 = "";
                    else {
                        object.payloadSha256 = [];
                        if (options.bytes !== $Array)
                            object.payloadSha256 = $util.newBuffer(object.payloadSha256);
                    }
                    if ($util.Long) {
                        let long = new $util.Long(0, 0, true);
                        object.atMs = options.longs === $String ? long.toString() : options.longs === $Number ? long.toNumber() : typeof $BigInt !== "undefined" && options.longs === $BigInt ? long.toBigInt() : long;
                    } else
                        object.atMs = options.longs === $String ? "0" : typeof $BigInt !== "undefined" && options.longs === $BigInt ? $BigInt("0") : 0;
                }
                if (message.reason != null && $Object.hasOwnProperty.call(message, "reason"))
                    object.reason = message.reason;
                if (message.detail != null && $Object.hasOwnProperty.call(message, "detail"))
                    object.detail = message.detail;
                if (message.serial != null && $Object.hasOwnProperty.call(message, "serial"))
                    if (typeof $BigInt !== "undefined" && options.longs === $BigInt)
                        object.serial = typeof message.serial === "number" ? $BigInt(message.serial) : $util.Long.fromBits(message.serial.low >>> 0, message.serial.high >>> 0, true).toBigInt();
                    else if (typeof message.serial === "number")
                        object.serial = options.longs === $String ? $String(message.serial) : message.serial;
                    else
                        object.serial = options.longs === $String ? $util.Long.prototype.toString.call(message.serial) : options.longs === $Number ? new $util.LongBits(message.serial.low >>> 0, message.serial.high >>> 0).toNumber(true) : message.serial;
                if (message.payloadSha256 != null && $Object.hasOwnProperty.call(message, "payloadSha256"))
                    object.payloadSha256 = options.bytes === $String ? $util.base64.encode(message.payloadSha256, 0, message.payloadSha256.length) : options.bytes === $Array ? $Array.prototype.slice.call(message.payloadSha256) : message.payloadSha256;
                if (message.atMs != null && $Object.hasOwnProperty.call(message, "atMs"))
                    if (typeof $BigInt !== "undefined" && options.longs === $BigInt)
                        object.atMs = typeof message.atMs === "number" ? $BigInt(message.atMs) : $util.Long.fromBits(message.atMs.low >>> 0, message.atMs.high >>> 0, true).toBigInt();
                    else if (typeof message.atMs === "number")
                        object.atMs = options.longs === $String ? $String(message.atMs) : message.atMs;
                    else
                        object.atMs = options.longs === $String ? $util.Long.prototype.toString.call(message.atMs) : options.longs === $Number ? new $util.LongBits(message.atMs.low >>> 0, message.atMs.high >>> 0).toNumber(true) : message.atMs;
                return object;
            };

            /**
             * Converts this Refusal to JSON.
             * @function toJSON
             * @memberof glacis.v1.Refusal
             * @instance
             * @returns {Object.<string,*>} JSON object
             */
            Refusal.prototype.toJSON = function() {
                return Refusal.toObject(this, $protobuf.util.toJSONOptions);
            };

            return Refusal;
        })();

        v1.SlotStatus = (function() {

            /**
             * Properties of a SlotStatus.
             * @typedef {Object} glacis.v1.SlotStatus.$Properties
             * @property {string|null} [name] SlotStatus name
             * @property {string|null} [label] SlotStatus label
             * @property {string|null} [kind] SlotStatus kind
             * @property {number|Long|null} [entries] SlotStatus entries
             * @property {Array.<string>|null} [sample] SlotStatus sample
             * @property {number|Long|null} [refreshedAtMs] SlotStatus refreshedAtMs
             * @property {number|Long|null} [badLines] SlotStatus badLines
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of a SlotStatus.
             * @memberof glacis.v1
             * @interface ISlotStatus
             * @augments glacis.v1.SlotStatus.$Properties
             * @deprecated Use glacis.v1.SlotStatus.$Properties instead.
             */

            /**
             * Shape of a SlotStatus.
             * @typedef {glacis.v1.SlotStatus.$Properties} glacis.v1.SlotStatus.$Shape
             */

            /**
             * Constructs a new SlotStatus.
             * @memberof glacis.v1
             * @classdesc Represents a SlotStatus.
             * @constructor
             * @param {glacis.v1.SlotStatus.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const SlotStatus = function (properties) {
                this.sample = [];
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * SlotStatus name.
             * @member {string} name
             * @memberof glacis.v1.SlotStatus
             * @instance
             */
            SlotStatus.prototype.name = "";

            /**
             * SlotStatus label.
             * @member {string} label
             * @memberof glacis.v1.SlotStatus
             * @instance
             */
            SlotStatus.prototype.label = "";

            /**
             * SlotStatus kind.
             * @member {string} kind
             * @memberof glacis.v1.SlotStatus
             * @instance
             */
            SlotStatus.prototype.kind = "";

            /**
             * SlotStatus entries.
             * @member {number|Long} entries
             * @memberof glacis.v1.SlotStatus
             * @instance
             */
            SlotStatus.prototype.entries = $util.Long ? $util.Long.fromBits(0,0,true) : 0;

            /**
             * SlotStatus sample.
             * @member {Array.<string>} sample
             * @memberof glacis.v1.SlotStatus
             * @instance
             */
            SlotStatus.prototype.sample = $util.emptyArray;

            /**
             * SlotStatus refreshedAtMs.
             * @member {number|Long} refreshedAtMs
             * @memberof glacis.v1.SlotStatus
             * @instance
             */
            SlotStatus.prototype.refreshedAtMs = $util.Long ? $util.Long.fromBits(0,0,true) : 0;

            /**
             * SlotStatus badLines.
             * @member {number|Long} badLines
             * @memberof glacis.v1.SlotStatus
             * @instance
             */
            SlotStatus.prototype.badLines = $util.Long ? $util.Long.fromBits(0,0,true) : 0;

            /**
             * Encodes the specified SlotStatus message. Does not implicitly {@link glacis.v1.SlotStatus.verify|verify} messages.
             * @function encode
             * @memberof glacis.v1.SlotStatus
             * @static
             * @param {glacis.v1.SlotStatus.$Properties} message SlotStatus message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            SlotStatus.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.name != null && $Object.hasOwnProperty.call(message, "name") && message.name !== "")
                    writer.uint32(/* id 1, wireType 2 =*/10).string(message.name);
                if (message.label != null && $Object.hasOwnProperty.call(message, "label") && message.label !== "")
                    writer.uint32(/* id 2, wireType 2 =*/18).string(message.label);
                if (message.kind != null && $Object.hasOwnProperty.call(message, "kind") && message.kind !== "")
                    writer.uint32(/* id 3, wireType 2 =*/26).string(message.kind);
                if (message.entries != null && $Object.hasOwnProperty.call(message, "entries") && (typeof message.entries === "object" ? message.entries.low || message.entries.high : message.entries !== 0))
                    writer.uint32(/* id 4, wireType 0 =*/32).uint64(message.entries);
                if (message.sample != null && message.sample.length)
                    for (let i = 0; i < message.sample.length; ++i)
                        writer.uint32(/* id 5, wireType 2 =*/42).string(message.sample[i]);
                if (message.refreshedAtMs != null && $Object.hasOwnProperty.call(message, "refreshedAtMs") && (typeof message.refreshedAtMs === "object" ? message.refreshedAtMs.low || message.refreshedAtMs.high : message.refreshedAtMs !== 0))
                    writer.uint32(/* id 6, wireType 0 =*/48).uint64(message.refreshedAtMs);
                if (message.badLines != null && $Object.hasOwnProperty.call(message, "badLines") && (typeof message.badLines === "object" ? message.badLines.low || message.badLines.high : message.badLines !== 0))
                    writer.uint32(/* id 7, wireType 0 =*/56).uint64(message.badLines);
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes a SlotStatus message from the specified reader or buffer.
             * @function decode
             * @memberof glacis.v1.SlotStatus
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {glacis.v1.SlotStatus & glacis.v1.SlotStatus.$Shape} SlotStatus
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            SlotStatus.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.glacis.v1.SlotStatus();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.name = value;
                            else
                                delete message.name;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.label = value;
                            else
                                delete message.label;
                            continue;
                        }
                    case 3: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.kind = value;
                            else
                                delete message.kind;
                            continue;
                        }
                    case 4: {
                            if (wireType !== 0)
                                break;
                            if (typeof (value = reader.uint64()) === "object" ? value.low || value.high : value !== 0)
                                message.entries = value;
                            else
                                delete message.entries;
                            continue;
                        }
                    case 5: {
                            if (wireType !== 2)
                                break;
                            if (!(message.sample && message.sample.length))
                                message.sample = [];
                            message.sample.push(reader.stringVerify());
                            continue;
                        }
                    case 6: {
                            if (wireType !== 0)
                                break;
                            if (typeof (value = reader.uint64()) === "object" ? value.low || value.high : value !== 0)
                                message.refreshedAtMs = value;
                            else
                                delete message.refreshedAtMs;
                            continue;
                        }
                    case 7: {
                            if (wireType !== 0)
                                break;
                            if (typeof (value = reader.uint64()) === "object" ? value.low || value.high : value !== 0)
                                message.badLines = value;
                            else
                                delete message.badLines;
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            /**
             * Creates a SlotStatus message from a plain object. Also converts values to their respective internal types.
             * @function fromObject
             * @memberof glacis.v1.SlotStatus
             * @static
             * @param {Object.<string,*>} object Plain object
             * @returns {glacis.v1.SlotStatus} SlotStatus
             */
            SlotStatus.fromObject = function (object, _depth) {
                if (object instanceof $root.glacis.v1.SlotStatus)
                    return object;
                if (!$util.isObject(object))
                    throw $TypeError(".glacis.v1.SlotStatus: object expected");
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let message = new $root.glacis.v1.SlotStatus();
                if (object.name != null)
                    if (typeof object.name !== "string" || object.name.length)
                        message.name = $String(object.name);
                if (object.label != null)
                    if (typeof object.label !== "string" || object.label.length)
                        message.label = $String(object.label);
                if (object.kind != null)
                    if (typeof object.kind !== "string" || object.kind.length)
                        message.kind = $String(object.kind);
                if (object.entries != null)
                    if (typeof object.entries === "object" ? object.entries.low || object.entries.high : $Number(object.entries) !== 0)
                        if ($util.Long)
                            message.entries = $util.Long.fromValue(object.entries, true);
                        else if (typeof object.entries === "string")
                            message.entries = $parseInt(object.entries, 10);
                        else if (typeof object.entries === "number")
                            message.entries = object.entries;
                        else if (typeof object.entries === "object")
                            message.entries = new $util.LongBits(object.entries.low >>> 0, object.entries.high >>> 0).toNumber(true);
                if (object.sample) {
                    if (!$Array.isArray(object.sample))
                        throw $TypeError(".glacis.v1.SlotStatus.sample: array expected");
                    message.sample = $Array(object.sample.length);
                    for (let i = 0; i < object.sample.length; ++i)
                        message.sample[i] = $String(object.sample[i]);
                }
                if (object.refreshedAtMs != null)
                    if (typeof object.refreshedAtMs === "object" ? object.refreshedAtMs.low || object.refreshedAtMs.high : $Number(object.refreshedAtMs) !== 0)
                        if ($util.Long)
                            message.refreshedAtMs = $util.Long.fromValue(object.refreshedAtMs, true);
                        else if (typeof object.refreshedAtMs === "string")
                            message.refreshedAtMs = $parseInt(object.refreshedAtMs, 10);
                        else if (typeof object.refreshedAtMs === "number")
                            message.refreshedAtMs = object.refreshedAtMs;
                        else if (typeof object.refreshedAtMs === "object")
                            message.refreshedAtMs = new $util.LongBits(object.refreshedAtMs.low >>> 0, object.refreshedAtMs.high >>> 0).toNumber(true);
                if (object.badLines != null)
                    if (typeof object.badLines === "object" ? object.badLines.low || object.badLines.high : $Number(object.badLines) !== 0)
                        if ($util.Long)
                            message.badLines = $util.Long.fromValue(object.badLines, true);
                        else if (typeof object.badLines === "string")
                            message.badLines = $parseInt(object.badLines, 10);
                        else if (typeof object.badLines === "number")
                            message.badLines = object.badLines;
                        else if (typeof object.badLines === "object")
                            message.badLines = new $util.LongBits(object.badLines.low >>> 0, object.badLines.high >>> 0).toNumber(true);
                return message;
            };

            /**
             * Creates a plain object from a SlotStatus message. Also converts values to other types if specified.
             * @function toObject
             * @memberof glacis.v1.SlotStatus
             * @static
             * @param {glacis.v1.SlotStatus} message SlotStatus
             * @param {$protobuf.IConversionOptions} [options] Conversion options
             * @returns {Object.<string,*>} Plain object
             */
            SlotStatus.toObject = function (message, options, _depth) {
                if (!options)
                    options = {};
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let object = {};
                if (options.arrays || options.defaults)
                    object.sample = [];
                if (options.defaults) {
                    object.name = "";
                    object.label = "";
                    object.kind = "";
                    if ($util.Long) {
                        let long = new $util.Long(0, 0, true);
                        object.entries = options.longs === $String ? long.toString() : options.longs === $Number ? long.toNumber() : typeof $BigInt !== "undefined" && options.longs === $BigInt ? long.toBigInt() : long;
                    } else
                        object.entries = options.longs === $String ? "0" : typeof $BigInt !== "undefined" && options.longs === $BigInt ? $BigInt("0") : 0;
                    if ($util.Long) {
                        let long = new $util.Long(0, 0, true);
                        object.refreshedAtMs = options.longs === $String ? long.toString() : options.longs === $Number ? long.toNumber() : typeof $BigInt !== "undefined" && options.longs === $BigInt ? long.toBigInt() : long;
                    } else
                        object.refreshedAtMs = options.longs === $String ? "0" : typeof $BigInt !== "undefined" && options.longs === $BigInt ? $BigInt("0") : 0;
                    if ($util.Long) {
                        let long = new $util.Long(0, 0, true);
                        object.badLines = options.longs === $String ? long.toString() : options.longs === $Number ? long.toNumber() : typeof $BigInt !== "undefined" && options.longs === $BigInt ? long.toBigInt() : long;
                    } else
                        object.badLines = options.longs === $String ? "0" : typeof $BigInt !== "undefined" && options.longs === $BigInt ? $BigInt("0") : 0;
                }
                if (message.name != null && $Object.hasOwnProperty.call(message, "name"))
                    object.name = message.name;
                if (message.label != null && $Object.hasOwnProperty.call(message, "label"))
                    object.label = message.label;
                if (message.kind != null && $Object.hasOwnProperty.call(message, "kind"))
                    object.kind = message.kind;
                if (message.entries != null && $Object.hasOwnProperty.call(message, "entries"))
                    if (typeof $BigInt !== "undefined" && options.longs === $BigInt)
                        object.entries = typeof message.entries === "number" ? $BigInt(message.entries) : $util.Long.fromBits(message.entries.low >>> 0, message.entries.high >>> 0, true).toBigInt();
                    else if (typeof message.entries === "number")
                        object.entries = options.longs === $String ? $String(message.entries) : message.entries;
                    else
                        object.entries = options.longs === $String ? $util.Long.prototype.toString.call(message.entries) : options.longs === $Number ? new $util.LongBits(message.entries.low >>> 0, message.entries.high >>> 0).toNumber(true) : message.entries;
                if (message.sample && message.sample.length) {
                    object.sample = $Array(message.sample.length);
                    for (let j = 0; j < message.sample.length; ++j)
                        object.sample[j] = message.sample[j];
                }
                if (message.refreshedAtMs != null && $Object.hasOwnProperty.call(message, "refreshedAtMs"))
                    if (typeof $BigInt !== "undefined" && options.longs === $BigInt)
                        object.refreshedAtMs = typeof message.refreshedAtMs === "number" ? $BigInt(message.refreshedAtMs) : $util.Long.fromBits(message.refreshedAtMs.low >>> 0, message.refreshedAtMs.high >>> 0, true).toBigInt();
                    else if (typeof message.refreshedAtMs === "number")
                        object.refreshedAtMs = options.longs === $String ? $String(message.refreshedAtMs) : message.refreshedAtMs;
                    else
                        object.refreshedAtMs = options.longs === $String ? $util.Long.prototype.toString.call(message.refreshedAtMs) : options.longs === $Number ? new $util.LongBits(message.refreshedAtMs.low >>> 0, message.refreshedAtMs.high >>> 0).toNumber(true) : message.refreshedAtMs;
                if (message.badLines != null && $Object.hasOwnProperty.call(message, "badLines"))
                    if (typeof $BigInt !== "undefined" && options.longs === $BigInt)
                        object.badLines = typeof message.badLines === "number" ? $BigInt(message.badLines) : $util.Long.fromBits(message.badLines.low >>> 0, message.badLines.high >>> 0, true).toBigInt();
                    else if (typeof message.badLines === "number")
                        object.badLines = options.longs === $String ? $String(message.badLines) : message.badLines;
                    else
                        object.badLines = options.longs === $String ? $util.Long.prototype.toString.call(message.badLines) : options.longs === $Number ? new $util.LongBits(message.badLines.low >>> 0, message.badLines.high >>> 0).toNumber(true) : message.badLines;
                return object;
            };

            /**
             * Converts this SlotStatus to JSON.
             * @function toJSON
             * @memberof glacis.v1.SlotStatus
             * @instance
             * @returns {Object.<string,*>} JSON object
             */
            SlotStatus.prototype.toJSON = function() {
                return SlotStatus.toObject(this, $protobuf.util.toJSONOptions);
            };

            return SlotStatus;
        })();

        v1.Alert = (function() {

            /**
             * Properties of an Alert.
             * @typedef {Object} glacis.v1.Alert.$Properties
             * @property {string|null} [kind] Alert kind
             * @property {string|null} [subject] Alert subject
             * @property {string|null} [detail] Alert detail
             * @property {number|Long|null} [sinceMs] Alert sinceMs
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of an Alert.
             * @memberof glacis.v1
             * @interface IAlert
             * @augments glacis.v1.Alert.$Properties
             * @deprecated Use glacis.v1.Alert.$Properties instead.
             */

            /**
             * Shape of an Alert.
             * @typedef {glacis.v1.Alert.$Properties} glacis.v1.Alert.$Shape
             */

            /**
             * Constructs a new Alert.
             * @memberof glacis.v1
             * @classdesc Represents an Alert.
             * @constructor
             * @param {glacis.v1.Alert.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const Alert = function (properties) {
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * Alert kind.
             * @member {string} kind
             * @memberof glacis.v1.Alert
             * @instance
             */
            Alert.prototype.kind = "";

            /**
             * Alert subject.
             * @member {string} subject
             * @memberof glacis.v1.Alert
             * @instance
             */
            Alert.prototype.subject = "";

            /**
             * Alert detail.
             * @member {string} detail
             * @memberof glacis.v1.Alert
             * @instance
             */
            Alert.prototype.detail = "";

            /**
             * Alert sinceMs.
             * @member {number|Long} sinceMs
             * @memberof glacis.v1.Alert
             * @instance
             */
            Alert.prototype.sinceMs = $util.Long ? $util.Long.fromBits(0,0,true) : 0;

            /**
             * Encodes the specified Alert message. Does not implicitly {@link glacis.v1.Alert.verify|verify} messages.
             * @function encode
             * @memberof glacis.v1.Alert
             * @static
             * @param {glacis.v1.Alert.$Properties} message Alert message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            Alert.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.kind != null && $Object.hasOwnProperty.call(message, "kind") && message.kind !== "")
                    writer.uint32(/* id 1, wireType 2 =*/10).string(message.kind);
                if (message.subject != null && $Object.hasOwnProperty.call(message, "subject") && message.subject !== "")
                    writer.uint32(/* id 2, wireType 2 =*/18).string(message.subject);
                if (message.detail != null && $Object.hasOwnProperty.call(message, "detail") && message.detail !== "")
                    writer.uint32(/* id 3, wireType 2 =*/26).string(message.detail);
                if (message.sinceMs != null && $Object.hasOwnProperty.call(message, "sinceMs") && (typeof message.sinceMs === "object" ? message.sinceMs.low || message.sinceMs.high : message.sinceMs !== 0))
                    writer.uint32(/* id 4, wireType 0 =*/32).uint64(message.sinceMs);
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes an Alert message from the specified reader or buffer.
             * @function decode
             * @memberof glacis.v1.Alert
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {glacis.v1.Alert & glacis.v1.Alert.$Shape} Alert
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            Alert.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.glacis.v1.Alert();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.kind = value;
                            else
                                delete message.kind;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.subject = value;
                            else
                                delete message.subject;
                            continue;
                        }
                    case 3: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.detail = value;
                            else
                                delete message.detail;
                            continue;
                        }
                    case 4: {
                            if (wireType !== 0)
                                break;
                            if (typeof (value = reader.uint64()) === "object" ? value.low || value.high : value !== 0)
                                message.sinceMs = value;
                            else
                                delete message.sinceMs;
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            /**
             * Creates an Alert message from a plain object. Also converts values to their respective internal types.
             * @function fromObject
             * @memberof glacis.v1.Alert
             * @static
             * @param {Object.<string,*>} object Plain object
             * @returns {glacis.v1.Alert} Alert
             */
            Alert.fromObject = function (object, _depth) {
                if (object instanceof $root.glacis.v1.Alert)
                    return object;
                if (!$util.isObject(object))
                    throw $TypeError(".glacis.v1.Alert: object expected");
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let message = new $root.glacis.v1.Alert();
                if (object.kind != null)
                    if (typeof object.kind !== "string" || object.kind.length)
                        message.kind = $String(object.kind);
                if (object.subject != null)
                    if (typeof object.subject !== "string" || object.subject.length)
                        message.subject = $String(object.subject);
                if (object.detail != null)
                    if (typeof object.detail !== "string" || object.detail.length)
                        message.detail = $String(object.detail);
                if (object.sinceMs != null)
                    if (typeof object.sinceMs === "object" ? object.sinceMs.low || object.sinceMs.high : $Number(object.sinceMs) !== 0)
                        if ($util.Long)
                            message.sinceMs = $util.Long.fromValue(object.sinceMs, true);
                        else if (typeof object.sinceMs === "string")
                            message.sinceMs = $parseInt(object.sinceMs, 10);
                        else if (typeof object.sinceMs === "number")
                            message.sinceMs = object.sinceMs;
                        else if (typeof object.sinceMs === "object")
                            message.sinceMs = new $util.LongBits(object.sinceMs.low >>> 0, object.sinceMs.high >>> 0).toNumber(true);
                return message;
            };

            /**
             * Creates a plain object from an Alert message. Also converts values to other types if specified.
             * @function toObject
             * @memberof glacis.v1.Alert
             * @static
             * @param {glacis.v1.Alert} message Alert
             * @param {$protobuf.IConversionOptions} [options] Conversion options
             * @returns {Object.<string,*>} Plain object
             */
            Alert.toObject = function (message, options, _depth) {
                if (!options)
                    options = {};
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let object = {};
                if (options.defaults) {
                    object.kind = "";
                    object.subject = "";
                    object.detail = "";
                    if ($util.Long) {
                        let long = new $util.Long(0, 0, true);
                        object.sinceMs = options.longs === $String ? long.toString() : options.longs === $Number ? long.toNumber() : typeof $BigInt !== "undefined" && options.longs === $BigInt ? long.toBigInt() : long;
                    } else
                        object.sinceMs = options.longs === $String ? "0" : typeof $BigInt !== "undefined" && options.longs === $BigInt ? $BigInt("0") : 0;
                }
                if (message.kind != null && $Object.hasOwnProperty.call(message, "kind"))
                    object.kind = message.kind;
                if (message.subject != null && $Object.hasOwnProperty.call(message, "subject"))
                    object.subject = message.subject;
                if (message.detail != null && $Object.hasOwnProperty.call(message, "detail"))
                    object.detail = message.detail;
                if (message.sinceMs != null && $Object.hasOwnProperty.call(message, "sinceMs"))
                    if (typeof $BigInt !== "undefined" && options.longs === $BigInt)
                        object.sinceMs = typeof message.sinceMs === "number" ? $BigInt(message.sinceMs) : $util.Long.fromBits(message.sinceMs.low >>> 0, message.sinceMs.high >>> 0, true).toBigInt();
                    else if (typeof message.sinceMs === "number")
                        object.sinceMs = options.longs === $String ? $String(message.sinceMs) : message.sinceMs;
                    else
                        object.sinceMs = options.longs === $String ? $util.Long.prototype.toString.call(message.sinceMs) : options.longs === $Number ? new $util.LongBits(message.sinceMs.low >>> 0, message.sinceMs.high >>> 0).toNumber(true) : message.sinceMs;
                return object;
            };

            /**
             * Converts this Alert to JSON.
             * @function toJSON
             * @memberof glacis.v1.Alert
             * @instance
             * @returns {Object.<string,*>} JSON object
             */
            Alert.prototype.toJSON = function() {
                return Alert.toObject(this, $protobuf.util.toJSONOptions);
            };

            return Alert;
        })();

        v1.Drift = (function() {

            /**
             * Properties of a Drift.
             * @typedef {Object} glacis.v1.Drift.$Properties
             * @property {number|Long|null} [repairs] Drift repairs
             * @property {number|Long|null} [lastAtMs] Drift lastAtMs
             * @property {string|null} [lastDetail] Drift lastDetail
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of a Drift.
             * @memberof glacis.v1
             * @interface IDrift
             * @augments glacis.v1.Drift.$Properties
             * @deprecated Use glacis.v1.Drift.$Properties instead.
             */

            /**
             * Shape of a Drift.
             * @typedef {glacis.v1.Drift.$Properties} glacis.v1.Drift.$Shape
             */

            /**
             * Constructs a new Drift.
             * @memberof glacis.v1
             * @classdesc Represents a Drift.
             * @constructor
             * @param {glacis.v1.Drift.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const Drift = function (properties) {
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * Drift repairs.
             * @member {number|Long} repairs
             * @memberof glacis.v1.Drift
             * @instance
             */
            Drift.prototype.repairs = $util.Long ? $util.Long.fromBits(0,0,true) : 0;

            /**
             * Drift lastAtMs.
             * @member {number|Long} lastAtMs
             * @memberof glacis.v1.Drift
             * @instance
             */
            Drift.prototype.lastAtMs = $util.Long ? $util.Long.fromBits(0,0,true) : 0;

            /**
             * Drift lastDetail.
             * @member {string} lastDetail
             * @memberof glacis.v1.Drift
             * @instance
             */
            Drift.prototype.lastDetail = "";

            /**
             * Encodes the specified Drift message. Does not implicitly {@link glacis.v1.Drift.verify|verify} messages.
             * @function encode
             * @memberof glacis.v1.Drift
             * @static
             * @param {glacis.v1.Drift.$Properties} message Drift message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            Drift.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.repairs != null && $Object.hasOwnProperty.call(message, "repairs") && (typeof message.repairs === "object" ? message.repairs.low || message.repairs.high : message.repairs !== 0))
                    writer.uint32(/* id 1, wireType 0 =*/8).uint64(message.repairs);
                if (message.lastAtMs != null && $Object.hasOwnProperty.call(message, "lastAtMs") && (typeof message.lastAtMs === "object" ? message.lastAtMs.low || message.lastAtMs.high : message.lastAtMs !== 0))
                    writer.uint32(/* id 2, wireType 0 =*/16).uint64(message.lastAtMs);
                if (message.lastDetail != null && $Object.hasOwnProperty.call(message, "lastDetail") && message.lastDetail !== "")
                    writer.uint32(/* id 3, wireType 2 =*/26).string(message.lastDetail);
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes a Drift message from the specified reader or buffer.
             * @function decode
             * @memberof glacis.v1.Drift
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {glacis.v1.Drift & glacis.v1.Drift.$Shape} Drift
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            Drift.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.glacis.v1.Drift();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 0)
                                break;
                            if (typeof (value = reader.uint64()) === "object" ? value.low || value.high : value !== 0)
                                message.repairs = value;
                            else
                                delete message.repairs;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 0)
                                break;
                            if (typeof (value = reader.uint64()) === "object" ? value.low || value.high : value !== 0)
                                message.lastAtMs = value;
                            else
                                delete message.lastAtMs;
                            continue;
                        }
                    case 3: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.lastDetail = value;
                            else
                                delete message.lastDetail;
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            /**
             * Creates a Drift message from a plain object. Also converts values to their respective internal types.
             * @function fromObject
             * @memberof glacis.v1.Drift
             * @static
             * @param {Object.<string,*>} object Plain object
             * @returns {glacis.v1.Drift} Drift
             */
            Drift.fromObject = function (object, _depth) {
                if (object instanceof $root.glacis.v1.Drift)
                    return object;
                if (!$util.isObject(object))
                    throw $TypeError(".glacis.v1.Drift: object expected");
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let message = new $root.glacis.v1.Drift();
                if (object.repairs != null)
                    if (typeof object.repairs === "object" ? object.repairs.low || object.repairs.high : $Number(object.repairs) !== 0)
                        if ($util.Long)
                            message.repairs = $util.Long.fromValue(object.repairs, true);
                        else if (typeof object.repairs === "string")
                            message.repairs = $parseInt(object.repairs, 10);
                        else if (typeof object.repairs === "number")
                            message.repairs = object.repairs;
                        else if (typeof object.repairs === "object")
                            message.repairs = new $util.LongBits(object.repairs.low >>> 0, object.repairs.high >>> 0).toNumber(true);
                if (object.lastAtMs != null)
                    if (typeof object.lastAtMs === "object" ? object.lastAtMs.low || object.lastAtMs.high : $Number(object.lastAtMs) !== 0)
                        if ($util.Long)
                            message.lastAtMs = $util.Long.fromValue(object.lastAtMs, true);
                        else if (typeof object.lastAtMs === "string")
                            message.lastAtMs = $parseInt(object.lastAtMs, 10);
                        else if (typeof object.lastAtMs === "number")
                            message.lastAtMs = object.lastAtMs;
                        else if (typeof object.lastAtMs === "object")
                            message.lastAtMs = new $util.LongBits(object.lastAtMs.low >>> 0, object.lastAtMs.high >>> 0).toNumber(true);
                if (object.lastDetail != null)
                    if (typeof object.lastDetail !== "string" || object.lastDetail.length)
                        message.lastDetail = $String(object.lastDetail);
                return message;
            };

            /**
             * Creates a plain object from a Drift message. Also converts values to other types if specified.
             * @function toObject
             * @memberof glacis.v1.Drift
             * @static
             * @param {glacis.v1.Drift} message Drift
             * @param {$protobuf.IConversionOptions} [options] Conversion options
             * @returns {Object.<string,*>} Plain object
             */
            Drift.toObject = function (message, options, _depth) {
                if (!options)
                    options = {};
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let object = {};
                if (options.defaults) {
                    if ($util.Long) {
                        let long = new $util.Long(0, 0, true);
                        object.repairs = options.longs === $String ? long.toString() : options.longs === $Number ? long.toNumber() : typeof $BigInt !== "undefined" && options.longs === $BigInt ? long.toBigInt() : long;
                    } else
                        object.repairs = options.longs === $String ? "0" : typeof $BigInt !== "undefined" && options.longs === $BigInt ? $BigInt("0") : 0;
                    if ($util.Long) {
                        let long = new $util.Long(0, 0, true);
                        object.lastAtMs = options.longs === $String ? long.toString() : options.longs === $Number ? long.toNumber() : typeof $BigInt !== "undefined" && options.longs === $BigInt ? long.toBigInt() : long;
                    } else
                        object.lastAtMs = options.longs === $String ? "0" : typeof $BigInt !== "undefined" && options.longs === $BigInt ? $BigInt("0") : 0;
                    object.lastDetail = "";
                }
                if (message.repairs != null && $Object.hasOwnProperty.call(message, "repairs"))
                    if (typeof $BigInt !== "undefined" && options.longs === $BigInt)
                        object.repairs = typeof message.repairs === "number" ? $BigInt(message.repairs) : $util.Long.fromBits(message.repairs.low >>> 0, message.repairs.high >>> 0, true).toBigInt();
                    else if (typeof message.repairs === "number")
                        object.repairs = options.longs === $String ? $String(message.repairs) : message.repairs;
                    else
                        object.repairs = options.longs === $String ? $util.Long.prototype.toString.call(message.repairs) : options.longs === $Number ? new $util.LongBits(message.repairs.low >>> 0, message.repairs.high >>> 0).toNumber(true) : message.repairs;
                if (message.lastAtMs != null && $Object.hasOwnProperty.call(message, "lastAtMs"))
                    if (typeof $BigInt !== "undefined" && options.longs === $BigInt)
                        object.lastAtMs = typeof message.lastAtMs === "number" ? $BigInt(message.lastAtMs) : $util.Long.fromBits(message.lastAtMs.low >>> 0, message.lastAtMs.high >>> 0, true).toBigInt();
                    else if (typeof message.lastAtMs === "number")
                        object.lastAtMs = options.longs === $String ? $String(message.lastAtMs) : message.lastAtMs;
                    else
                        object.lastAtMs = options.longs === $String ? $util.Long.prototype.toString.call(message.lastAtMs) : options.longs === $Number ? new $util.LongBits(message.lastAtMs.low >>> 0, message.lastAtMs.high >>> 0).toNumber(true) : message.lastAtMs;
                if (message.lastDetail != null && $Object.hasOwnProperty.call(message, "lastDetail"))
                    object.lastDetail = message.lastDetail;
                return object;
            };

            /**
             * Converts this Drift to JSON.
             * @function toJSON
             * @memberof glacis.v1.Drift
             * @instance
             * @returns {Object.<string,*>} JSON object
             */
            Drift.prototype.toJSON = function() {
                return Drift.toObject(this, $protobuf.util.toJSONOptions);
            };

            return Drift;
        })();

        v1.CounterReport = (function() {

            /**
             * Properties of a CounterReport.
             * @typedef {Object} glacis.v1.CounterReport.$Properties
             * @property {string|null} [epoch] CounterReport epoch
             * @property {Array.<glacis.v1.CounterTotal.$Properties>|null} [totals] CounterReport totals
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of a CounterReport.
             * @memberof glacis.v1
             * @interface ICounterReport
             * @augments glacis.v1.CounterReport.$Properties
             * @deprecated Use glacis.v1.CounterReport.$Properties instead.
             */

            /**
             * Shape of a CounterReport.
             * @typedef {glacis.v1.CounterReport.$Properties} glacis.v1.CounterReport.$Shape
             */

            /**
             * Constructs a new CounterReport.
             * @memberof glacis.v1
             * @classdesc Represents a CounterReport.
             * @constructor
             * @param {glacis.v1.CounterReport.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const CounterReport = function (properties) {
                this.totals = [];
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * CounterReport epoch.
             * @member {string} epoch
             * @memberof glacis.v1.CounterReport
             * @instance
             */
            CounterReport.prototype.epoch = "";

            /**
             * CounterReport totals.
             * @member {Array.<glacis.v1.CounterTotal.$Properties>} totals
             * @memberof glacis.v1.CounterReport
             * @instance
             */
            CounterReport.prototype.totals = $util.emptyArray;

            /**
             * Encodes the specified CounterReport message. Does not implicitly {@link glacis.v1.CounterReport.verify|verify} messages.
             * @function encode
             * @memberof glacis.v1.CounterReport
             * @static
             * @param {glacis.v1.CounterReport.$Properties} message CounterReport message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            CounterReport.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.epoch != null && $Object.hasOwnProperty.call(message, "epoch") && message.epoch !== "")
                    writer.uint32(/* id 1, wireType 2 =*/10).string(message.epoch);
                if (message.totals != null && message.totals.length)
                    for (let i = 0; i < message.totals.length; ++i)
                        $root.glacis.v1.CounterTotal.encode(message.totals[i], writer.uint32(/* id 2, wireType 2 =*/18).fork(), _depth + 1).ldelim();
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes a CounterReport message from the specified reader or buffer.
             * @function decode
             * @memberof glacis.v1.CounterReport
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {glacis.v1.CounterReport & glacis.v1.CounterReport.$Shape} CounterReport
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            CounterReport.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.glacis.v1.CounterReport();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.epoch = value;
                            else
                                delete message.epoch;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 2)
                                break;
                            if (!(message.totals && message.totals.length))
                                message.totals = [];
                            message.totals.push($root.glacis.v1.CounterTotal.decode(reader, reader.size(), $undefined, _depth + 1));
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            /**
             * Creates a CounterReport message from a plain object. Also converts values to their respective internal types.
             * @function fromObject
             * @memberof glacis.v1.CounterReport
             * @static
             * @param {Object.<string,*>} object Plain object
             * @returns {glacis.v1.CounterReport} CounterReport
             */
            CounterReport.fromObject = function (object, _depth) {
                if (object instanceof $root.glacis.v1.CounterReport)
                    return object;
                if (!$util.isObject(object))
                    throw $TypeError(".glacis.v1.CounterReport: object expected");
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let message = new $root.glacis.v1.CounterReport();
                if (object.epoch != null)
                    if (typeof object.epoch !== "string" || object.epoch.length)
                        message.epoch = $String(object.epoch);
                if (object.totals) {
                    if (!$Array.isArray(object.totals))
                        throw $TypeError(".glacis.v1.CounterReport.totals: array expected");
                    message.totals = $Array(object.totals.length);
                    for (let i = 0; i < object.totals.length; ++i) {
                        if (!$util.isObject(object.totals[i]))
                            throw $TypeError(".glacis.v1.CounterReport.totals: object expected");
                        message.totals[i] = $root.glacis.v1.CounterTotal.fromObject(object.totals[i], _depth + 1);
                    }
                }
                return message;
            };

            /**
             * Creates a plain object from a CounterReport message. Also converts values to other types if specified.
             * @function toObject
             * @memberof glacis.v1.CounterReport
             * @static
             * @param {glacis.v1.CounterReport} message CounterReport
             * @param {$protobuf.IConversionOptions} [options] Conversion options
             * @returns {Object.<string,*>} Plain object
             */
            CounterReport.toObject = function (message, options, _depth) {
                if (!options)
                    options = {};
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let object = {};
                if (options.arrays || options.defaults)
                    object.totals = [];
                if (options.defaults)
                    object.epoch = "";
                if (message.epoch != null && $Object.hasOwnProperty.call(message, "epoch"))
                    object.epoch = message.epoch;
                if (message.totals && message.totals.length) {
                    object.totals = $Array(message.totals.length);
                    for (let j = 0; j < message.totals.length; ++j)
                        object.totals[j] = $root.glacis.v1.CounterTotal.toObject(message.totals[j], options, _depth + 1);
                }
                return object;
            };

            /**
             * Converts this CounterReport to JSON.
             * @function toJSON
             * @memberof glacis.v1.CounterReport
             * @instance
             * @returns {Object.<string,*>} JSON object
             */
            CounterReport.prototype.toJSON = function() {
                return CounterReport.toObject(this, $protobuf.util.toJSONOptions);
            };

            return CounterReport;
        })();

        v1.CounterTotal = (function() {

            /**
             * Properties of a CounterTotal.
             * @typedef {Object} glacis.v1.CounterTotal.$Properties
             * @property {string|null} [ruleId] CounterTotal ruleId
             * @property {number|Long|null} [packets] CounterTotal packets
             * @property {number|Long|null} [bytes] CounterTotal bytes
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of a CounterTotal.
             * @memberof glacis.v1
             * @interface ICounterTotal
             * @augments glacis.v1.CounterTotal.$Properties
             * @deprecated Use glacis.v1.CounterTotal.$Properties instead.
             */

            /**
             * Shape of a CounterTotal.
             * @typedef {glacis.v1.CounterTotal.$Properties} glacis.v1.CounterTotal.$Shape
             */

            /**
             * Constructs a new CounterTotal.
             * @memberof glacis.v1
             * @classdesc Represents a CounterTotal.
             * @constructor
             * @param {glacis.v1.CounterTotal.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const CounterTotal = function (properties) {
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * CounterTotal ruleId.
             * @member {string} ruleId
             * @memberof glacis.v1.CounterTotal
             * @instance
             */
            CounterTotal.prototype.ruleId = "";

            /**
             * CounterTotal packets.
             * @member {number|Long} packets
             * @memberof glacis.v1.CounterTotal
             * @instance
             */
            CounterTotal.prototype.packets = $util.Long ? $util.Long.fromBits(0,0,true) : 0;

            /**
             * CounterTotal bytes.
             * @member {number|Long} bytes
             * @memberof glacis.v1.CounterTotal
             * @instance
             */
            CounterTotal.prototype.bytes = $util.Long ? $util.Long.fromBits(0,0,true) : 0;

            /**
             * Encodes the specified CounterTotal message. Does not implicitly {@link glacis.v1.CounterTotal.verify|verify} messages.
             * @function encode
             * @memberof glacis.v1.CounterTotal
             * @static
             * @param {glacis.v1.CounterTotal.$Properties} message CounterTotal message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            CounterTotal.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.ruleId != null && $Object.hasOwnProperty.call(message, "ruleId") && message.ruleId !== "")
                    writer.uint32(/* id 1, wireType 2 =*/10).string(message.ruleId);
                if (message.packets != null && $Object.hasOwnProperty.call(message, "packets") && (typeof message.packets === "object" ? message.packets.low || message.packets.high : message.packets !== 0))
                    writer.uint32(/* id 2, wireType 0 =*/16).uint64(message.packets);
                if (message.bytes != null && $Object.hasOwnProperty.call(message, "bytes") && (typeof message.bytes === "object" ? message.bytes.low || message.bytes.high : message.bytes !== 0))
                    writer.uint32(/* id 3, wireType 0 =*/24).uint64(message.bytes);
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes a CounterTotal message from the specified reader or buffer.
             * @function decode
             * @memberof glacis.v1.CounterTotal
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {glacis.v1.CounterTotal & glacis.v1.CounterTotal.$Shape} CounterTotal
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            CounterTotal.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.glacis.v1.CounterTotal();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.ruleId = value;
                            else
                                delete message.ruleId;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 0)
                                break;
                            if (typeof (value = reader.uint64()) === "object" ? value.low || value.high : value !== 0)
                                message.packets = value;
                            else
                                delete message.packets;
                            continue;
                        }
                    case 3: {
                            if (wireType !== 0)
                                break;
                            if (typeof (value = reader.uint64()) === "object" ? value.low || value.high : value !== 0)
                                message.bytes = value;
                            else
                                delete message.bytes;
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            /**
             * Creates a CounterTotal message from a plain object. Also converts values to their respective internal types.
             * @function fromObject
             * @memberof glacis.v1.CounterTotal
             * @static
             * @param {Object.<string,*>} object Plain object
             * @returns {glacis.v1.CounterTotal} CounterTotal
             */
            CounterTotal.fromObject = function (object, _depth) {
                if (object instanceof $root.glacis.v1.CounterTotal)
                    return object;
                if (!$util.isObject(object))
                    throw $TypeError(".glacis.v1.CounterTotal: object expected");
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let message = new $root.glacis.v1.CounterTotal();
                if (object.ruleId != null)
                    if (typeof object.ruleId !== "string" || object.ruleId.length)
                        message.ruleId = $String(object.ruleId);
                if (object.packets != null)
                    if (typeof object.packets === "object" ? object.packets.low || object.packets.high : $Number(object.packets) !== 0)
                        if ($util.Long)
                            message.packets = $util.Long.fromValue(object.packets, true);
                        else if (typeof object.packets === "string")
                            message.packets = $parseInt(object.packets, 10);
                        else if (typeof object.packets === "number")
                            message.packets = object.packets;
                        else if (typeof object.packets === "object")
                            message.packets = new $util.LongBits(object.packets.low >>> 0, object.packets.high >>> 0).toNumber(true);
                if (object.bytes != null)
                    if (typeof object.bytes === "object" ? object.bytes.low || object.bytes.high : $Number(object.bytes) !== 0)
                        if ($util.Long)
                            message.bytes = $util.Long.fromValue(object.bytes, true);
                        else if (typeof object.bytes === "string")
                            message.bytes = $parseInt(object.bytes, 10);
                        else if (typeof object.bytes === "number")
                            message.bytes = object.bytes;
                        else if (typeof object.bytes === "object")
                            message.bytes = new $util.LongBits(object.bytes.low >>> 0, object.bytes.high >>> 0).toNumber(true);
                return message;
            };

            /**
             * Creates a plain object from a CounterTotal message. Also converts values to other types if specified.
             * @function toObject
             * @memberof glacis.v1.CounterTotal
             * @static
             * @param {glacis.v1.CounterTotal} message CounterTotal
             * @param {$protobuf.IConversionOptions} [options] Conversion options
             * @returns {Object.<string,*>} Plain object
             */
            CounterTotal.toObject = function (message, options, _depth) {
                if (!options)
                    options = {};
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let object = {};
                if (options.defaults) {
                    object.ruleId = "";
                    if ($util.Long) {
                        let long = new $util.Long(0, 0, true);
                        object.packets = options.longs === $String ? long.toString() : options.longs === $Number ? long.toNumber() : typeof $BigInt !== "undefined" && options.longs === $BigInt ? long.toBigInt() : long;
                    } else
                        object.packets = options.longs === $String ? "0" : typeof $BigInt !== "undefined" && options.longs === $BigInt ? $BigInt("0") : 0;
                    if ($util.Long) {
                        let long = new $util.Long(0, 0, true);
                        object.bytes = options.longs === $String ? long.toString() : options.longs === $Number ? long.toNumber() : typeof $BigInt !== "undefined" && options.longs === $BigInt ? long.toBigInt() : long;
                    } else
                        object.bytes = options.longs === $String ? "0" : typeof $BigInt !== "undefined" && options.longs === $BigInt ? $BigInt("0") : 0;
                }
                if (message.ruleId != null && $Object.hasOwnProperty.call(message, "ruleId"))
                    object.ruleId = message.ruleId;
                if (message.packets != null && $Object.hasOwnProperty.call(message, "packets"))
                    if (typeof $BigInt !== "undefined" && options.longs === $BigInt)
                        object.packets = typeof message.packets === "number" ? $BigInt(message.packets) : $util.Long.fromBits(message.packets.low >>> 0, message.packets.high >>> 0, true).toBigInt();
                    else if (typeof message.packets === "number")
                        object.packets = options.longs === $String ? $String(message.packets) : message.packets;
                    else
                        object.packets = options.longs === $String ? $util.Long.prototype.toString.call(message.packets) : options.longs === $Number ? new $util.LongBits(message.packets.low >>> 0, message.packets.high >>> 0).toNumber(true) : message.packets;
                if (message.bytes != null && $Object.hasOwnProperty.call(message, "bytes"))
                    if (typeof $BigInt !== "undefined" && options.longs === $BigInt)
                        object.bytes = typeof message.bytes === "number" ? $BigInt(message.bytes) : $util.Long.fromBits(message.bytes.low >>> 0, message.bytes.high >>> 0, true).toBigInt();
                    else if (typeof message.bytes === "number")
                        object.bytes = options.longs === $String ? $String(message.bytes) : message.bytes;
                    else
                        object.bytes = options.longs === $String ? $util.Long.prototype.toString.call(message.bytes) : options.longs === $Number ? new $util.LongBits(message.bytes.low >>> 0, message.bytes.high >>> 0).toNumber(true) : message.bytes;
                return object;
            };

            /**
             * Converts this CounterTotal to JSON.
             * @function toJSON
             * @memberof glacis.v1.CounterTotal
             * @instance
             * @returns {Object.<string,*>} JSON object
             */
            CounterTotal.prototype.toJSON = function() {
                return CounterTotal.toObject(this, $protobuf.util.toJSONOptions);
            };

            return CounterTotal;
        })();

        v1.EnrolmentToken = (function() {

            /**
             * Properties of an EnrolmentToken.
             * @typedef {Object} glacis.v1.EnrolmentToken.$Properties
             * @property {Array.<string>|null} [addresses] EnrolmentToken addresses
             * @property {Uint8Array|null} [caSha256] EnrolmentToken caSha256
             * @property {string|null} [secret] EnrolmentToken secret
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of an EnrolmentToken.
             * @memberof glacis.v1
             * @interface IEnrolmentToken
             * @augments glacis.v1.EnrolmentToken.$Properties
             * @deprecated Use glacis.v1.EnrolmentToken.$Properties instead.
             */

            /**
             * Shape of an EnrolmentToken.
             * @typedef {glacis.v1.EnrolmentToken.$Properties} glacis.v1.EnrolmentToken.$Shape
             */

            /**
             * Constructs a new EnrolmentToken.
             * @memberof glacis.v1
             * @classdesc Represents an EnrolmentToken.
             * @constructor
             * @param {glacis.v1.EnrolmentToken.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const EnrolmentToken = function (properties) {
                this.addresses = [];
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * EnrolmentToken addresses.
             * @member {Array.<string>} addresses
             * @memberof glacis.v1.EnrolmentToken
             * @instance
             */
            EnrolmentToken.prototype.addresses = $util.emptyArray;

            /**
             * EnrolmentToken caSha256.
             * @member {Uint8Array} caSha256
             * @memberof glacis.v1.EnrolmentToken
             * @instance
             */
            EnrolmentToken.prototype.caSha256 = $util.newBuffer([]);

            /**
             * EnrolmentToken secret.
             * @member {string} secret
             * @memberof glacis.v1.EnrolmentToken
             * @instance
             */
            EnrolmentToken.prototype.secret = "";

            /**
             * Encodes the specified EnrolmentToken message. Does not implicitly {@link glacis.v1.EnrolmentToken.verify|verify} messages.
             * @function encode
             * @memberof glacis.v1.EnrolmentToken
             * @static
             * @param {glacis.v1.EnrolmentToken.$Properties} message EnrolmentToken message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            EnrolmentToken.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.addresses != null && message.addresses.length)
                    for (let i = 0; i < message.addresses.length; ++i)
                        writer.uint32(/* id 1, wireType 2 =*/10).string(message.addresses[i]);
                if (message.caSha256 != null && $Object.hasOwnProperty.call(message, "caSha256") && message.caSha256.length)
                    writer.uint32(/* id 2, wireType 2 =*/18).bytes(message.caSha256);
                if (message.secret != null && $Object.hasOwnProperty.call(message, "secret") && message.secret !== "")
                    writer.uint32(/* id 3, wireType 2 =*/26).string(message.secret);
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes an EnrolmentToken message from the specified reader or buffer.
             * @function decode
             * @memberof glacis.v1.EnrolmentToken
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {glacis.v1.EnrolmentToken & glacis.v1.EnrolmentToken.$Shape} EnrolmentToken
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            EnrolmentToken.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.glacis.v1.EnrolmentToken();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            if (!(message.addresses && message.addresses.length))
                                message.addresses = [];
                            message.addresses.push(reader.stringVerify());
                            continue;
                        }
                    case 2: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.bytes()).length)
                                message.caSha256 = value;
                            else
                                delete message.caSha256;
                            continue;
                        }
                    case 3: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.secret = value;
                            else
                                delete message.secret;
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            /**
             * Creates an EnrolmentToken message from a plain object. Also converts values to their respective internal types.
             * @function fromObject
             * @memberof glacis.v1.EnrolmentToken
             * @static
             * @param {Object.<string,*>} object Plain object
             * @returns {glacis.v1.EnrolmentToken} EnrolmentToken
             */
            EnrolmentToken.fromObject = function (object, _depth) {
                if (object instanceof $root.glacis.v1.EnrolmentToken)
                    return object;
                if (!$util.isObject(object))
                    throw $TypeError(".glacis.v1.EnrolmentToken: object expected");
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let message = new $root.glacis.v1.EnrolmentToken();
                if (object.addresses) {
                    if (!$Array.isArray(object.addresses))
                        throw $TypeError(".glacis.v1.EnrolmentToken.addresses: array expected");
                    message.addresses = $Array(object.addresses.length);
                    for (let i = 0; i < object.addresses.length; ++i)
                        message.addresses[i] = $String(object.addresses[i]);
                }
                if (object.caSha256 != null)
                    if (object.caSha256.length)
                        if (typeof object.caSha256 === "string")
                            $util.base64.decode(object.caSha256, message.caSha256 = $util.newBuffer($util.base64.length(object.caSha256)), 0);
                        else if (object.caSha256.length >= 0)
                            message.caSha256 = object.caSha256;
                if (object.secret != null)
                    if (typeof object.secret !== "string" || object.secret.length)
                        message.secret = $String(object.secret);
                return message;
            };

            /**
             * Creates a plain object from an EnrolmentToken message. Also converts values to other types if specified.
             * @function toObject
             * @memberof glacis.v1.EnrolmentToken
             * @static
             * @param {glacis.v1.EnrolmentToken} message EnrolmentToken
             * @param {$protobuf.IConversionOptions} [options] Conversion options
             * @returns {Object.<string,*>} Plain object
             */
            EnrolmentToken.toObject = function (message, options, _depth) {
                if (!options)
                    options = {};
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                let object = {};
                if (options.arrays || options.defaults)
                    object.addresses = [];
                if (options.defaults) {
                    if (options.bytes === $String)
                        object.caSha256 = "";
                    else {
                        object.caSha256 = [];
                        if (options.bytes !== $Array)
                            object.caSha256 = $util.newBuffer(object.caSha256);
                    }
                    object.secret = "";
                }
                if (message.addresses && message.addresses.length) {
                    object.addresses = $Array(message.addresses.length);
                    for (let j = 0; j < message.addresses.length; ++j)
                        object.addresses[j] = message.addresses[j];
                }
                if (message.caSha256 != null && $Object.hasOwnProperty.call(message, "caSha256"))
                    object.caSha256 = options.bytes === $String ? $util.base64.encode(message.caSha256, 0, message.caSha256.length) : options.bytes === $Array ? $Array.prototype.slice.call(message.caSha256) : message.caSha256;
                if (message.secret != null && $Object.hasOwnProperty.call(message, "secret"))
                    object.secret = message.secret;
                return object;
            };

            /**
             * Converts this EnrolmentToken to JSON.
             * @function toJSON
             * @memberof glacis.v1.EnrolmentToken
             * @instance
             * @returns {Object.<string,*>} JSON object
             */
            EnrolmentToken.prototype.toJSON = function() {
                return EnrolmentToken.toObject(this, $protobuf.util.toJSONOptions);
            };

            return EnrolmentToken;
        })();

        return v1;
    })();

    return glacis;
})();

export {
  $root as default
};
